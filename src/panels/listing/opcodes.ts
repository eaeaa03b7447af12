// What each opcode means on a chip, for reading listings.
import type { Command } from '../../controllers/chip.js';
import { CHIPS, type ChipId } from '../../controllers/chips.js';
import { keys } from '../../text.js';

export interface Opcode {
  name: string;
  args: number;
  /** What it carries in its low bits. */
  value: number;
}

const modify = { readModifyWrite: [0xe0, 0], endModify: [0xee, 0] } as const;
const scroll = { scrollRight: [0x26, 7], scrollLeft: [0x27, 7], scrollStart: [0x2f, 0] } as const;

/** Commands in the manuals that the driver never sends. */
const UNUSED: Partial<Record<ChipId, Record<string, Command>>> = {
  ssd1305: { bankColors: [0x92, 4], moreBankColors: [0x93, 4], dimSetup: [0xab, 3], dimOn: [0xac, 0] },
  ssd1309: { stepRight: [0x2c, 7], stepLeft: [0x2d, 7] },
  ssd1315: { stepRight: [0x2c, 6], stepLeft: [0x2d, 6] },
  sh1106: modify,
  sh1107: modify,
  ssd1322: { readRam: [0x5d, 0] },
  ssd1327: scroll,
  ssd1331: {
    drawLine: [0x21, 7],
    drawBox: [0x22, 10],
    copy: [0x23, 6],
    dimWindow: [0x24, 4],
    clearWindow: [0x25, 4],
    fillMode: [0x26, 1],
    scrollSetup: [0x27, 5],
    scrollStart: [0x2f, 0],
    dimSetup: [0xab, 5],
    dimOn: [0xac, 0],
  },
  ssd1351: { readRam: [0x5d, 0] },
};

const tables = new Map<ChipId, Opcode[]>();

export function opcodesOf(chip: ChipId): readonly (Opcode | undefined)[] {
  if (tables.has(chip)) return tables.get(chip)!;
  const table: Opcode[] = [];
  for (const [name, [opcode, args, span = 1]] of Object.entries({ ...CHIPS[chip].commands, ...UNUSED[chip] })) {
    for (let value = 0; value < span; value++) table[opcode + value] ??= { name, args, value };
  }
  tables.set(chip, table);
  return table;
}

/** A like chip that has this opcode. Datasheets are often copied from one's. */
export function relativeWith(chip: ChipId, opcode: number): ChipId | undefined {
  const alike = keys(CHIPS).filter((other) => CHIPS[other].pixels === CHIPS[chip].pixels);
  // The SSD1306's listing is the most copied.
  return ['ssd1306' as const, ...alike].find((other) => alike.includes(other) && opcodesOf(other)[opcode]?.args);
}

/** Whether a command's first argument could be this. Where it could not, the byte is the next command. */
export function allows(chip: ChipId, name: string, value: number): boolean {
  const { ram, pixels, brightness } = CHIPS[chip];
  if (name === 'multiplex' || name === 'displayOffset' || name === 'startLine') return value < ram.rows;
  if (name === brightness.register) return value <= brightness.max;
  if (pixels !== 'mono') return true;
  if (name === 'addressing') return value <= 0x10;
  if (name === 'comPins') return (value & ~0x32) === 0;
  if (name === 'vcomh') return value < 0x80;
  if (name === 'chargePump') return (value & 0x18) === 0x10 && value < 0xa0;
  return true;
}
