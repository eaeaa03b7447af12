// What each opcode means on a chip, for reading listings.
import { CHIPS, type ChipId } from '../controllers/chips.js';
import { op, type Commands } from '../controllers/commands.js';
import { keys } from '../text.js';

export interface Opcode {
  name: string;
  args: number;
  /** What it carries in its low bits. */
  value: number;
}

const modify = { readModifyWrite: op(0xe0), endModify: op(0xee) };
const scroll = { scrollRight: op(0x26, 7), scrollLeft: op(0x27, 7), scrollStart: op(0x2f) };

/** Commands in the manuals that the driver never sends. */
const UNUSED: Partial<Record<ChipId, Commands>> = {
  ssd1305: { bankColors: op(0x92, 4), moreBankColors: op(0x93, 4), dimSetup: op(0xab, 3), dimOn: op(0xac) },
  ssd1309: { stepRight: op(0x2c, 7), stepLeft: op(0x2d, 7) },
  ssd1315: { stepRight: op(0x2c, 6), stepLeft: op(0x2d, 6) },
  sh1106: modify,
  sh1107: modify,
  ssd1322: { readRam: op(0x5d) },
  ssd1316: { scrollStart: op(0x2f) },
  ssd1325: { scrollSetup: op(0x26, 3), scrollStart: op(0x2f) },
  ssd1327: scroll,
  ssd1331: {
    drawLine: op(0x21, 7),
    drawBox: op(0x22, 10),
    copy: op(0x23, 6),
    dimWindow: op(0x24, 4),
    clearWindow: op(0x25, 4),
    fillMode: op(0x26, 1),
    scrollSetup: op(0x27, 5),
    scrollStart: op(0x2f),
    dimSetup: op(0xab, 5),
    dimOn: op(0xac),
  },
  ssd1351: { readRam: op(0x5d) },
};

const tables = new Map<ChipId, Opcode[]>();

export function opcodesOf(chip: ChipId): readonly (Opcode | undefined)[] {
  if (tables.has(chip)) return tables.get(chip)!;
  const table: Opcode[] = [];
  // Where another command stands in for the NOP, that command names the opcode.
  const { nop, ...others } = CHIPS[chip].commands;
  const commands = { ...others, ...UNUSED[chip], nop };
  for (const [name, { opcode, count, span }] of Object.entries(commands)) {
    for (let value = 0; value < (span ?? 1); value++) table[opcode + value] ??= { name, args: span ? 0 : count, value };
  }
  tables.set(chip, table);
  return table;
}

/** A like chip that has this opcode. Datasheets are often copied from one's. */
export function relativeWith(chip: ChipId, opcode: number): ChipId | undefined {
  const alike = keys(CHIPS).filter((other) => CHIPS[other].pixels === CHIPS[chip].pixels);
  const closest = alike.filter((other) => CHIPS[other].ram.unit === CHIPS[chip].ram.unit);
  // The SSD1306's listing is the most copied.
  return ['ssd1306' as const, ...closest, ...alike].find(
    (other) => alike.includes(other) && opcodesOf(other)[opcode]?.args,
  );
}

/** Whether a command's first argument could be this. Where it could not, the byte is the next command. */
export function allows(chip: ChipId, name: string, value: number): boolean {
  const { ram, pixels, brightness, pump, registers } = CHIPS[chip];
  if (registers[name]?.[0] === value) return true;
  // The SSD1305's offset counts to 63, yet Adafruit's library sends it 64.
  if (name === 'displayOffset' && chip === 'ssd1305') return value <= ram.rows;
  if (name === 'multiplex' || name === 'displayOffset' || name === 'startLine') return value < ram.rows;
  if (name === brightness.register) return value <= brightness.max;
  if (pixels !== 'mono') return true;
  if (name === 'addressing') return value <= 0x10;
  if (name === 'comPins') return (value & ~0x32) === 0;
  if (name === 'vcomh') return value < 0x80;
  if (name === 'chargePump' && pump?.off) return (value & 0x18) === 0x10 && value < 0xa0;
  return true;
}
