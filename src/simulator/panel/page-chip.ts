import { hex } from '../bench.js';
import { Chip, opcodes, type ChipSpec, type ComLayout } from './chip.js';

const COMMON = '00-1F 81:1 A0-A1 A4-A7 A8:1 AE-AF B0-B7 C0 C8 D3:1 D5:1 D9:1 DB:1 E3';
const SOLOMON = `${COMMON} 20:1 21-22:2 40-7F DA:1`;
const SCROLL = '2E-2F A3:2';

const SINO_WEALTH = '00-1F 30-3F 81:1 A0-A1 A4-A7 AD:1 AE-AF B0:1 C0 C8 D5:1 D9:1 DB-DC:1';
const RELATIVE = '81:1 A0-A1 A4-A7 A8:1 AD:1 AE-AF C0 C8 D3:1 D5:1 D9-DB:1';

interface PageSpec extends ChipSpec {
  /** A byte is two pixels of a row, with the left one in this nibble, where other chips have eight of a column. */
  leftNibble?: 'high' | 'low';
  /** Pages run along the segments, and columns are COM lines. */
  sideways?: boolean;
  /** Bit 0 of AD runs the pump, which is on after a reset. */
  converter?: boolean;
  /** DA orders the segment pins, not the COM pins. */
  segmentPins?: boolean;
  /** The opcode that takes the start line as its argument. */
  startLine?: number;
}

function spec(name: string, segments: number, coms: number, list: string, more: Partial<PageSpec> = {}): PageSpec {
  return { name, segments, coms, opcodes: opcodes(list), resetNs: name.startsWith('SSD') ? 3000 : 10_000, ...more };
}

const SH1106 = `${COMMON} 30-33 40-7F AD:1 DA:1 E0 EE`;

/** From the SSD1317 on, a chip has only the opcodes that public drivers send it. */
// prettier-ignore
export const PAGE_CHIPS: Record<string, PageSpec> = {
  ssd1305: spec('SSD1305', 132, 64, `${SOLOMON} ${SCROLL} 26-27:4 29-2A:5 82:1 91-93:4 AB:3 AC AD:1 D8:1`),
  ssd1306: spec('SSD1306', 128, 64, `${SOLOMON} ${SCROLL} 23:1 26-27:6 29-2A:5 8D:1 AD:1 D6:1`),
  ssd1309: spec('SSD1309', 128, 64, `${SOLOMON} ${SCROLL} 26-27:7 29-2A:7 2C-2D:7 91:4 DC:1 FD:1`),
  ssd1312: spec('SSD1312', 128, 64, `${SOLOMON} 8D:1 AD:1 FD:1`, { segmentPins: true }),
  ssd1315: spec('SSD1315', 128, 64, `${SOLOMON} ${SCROLL} 23:1 26-27:6 29-2A:7 2C-2D:6 8D:1 AD:1 D6:1`),
  sh1106: spec('SH1106', 132, 64, SH1106, { converter: true }),
  sh1107: spec('SH1107', 128, 128, `${COMMON} 20-21 AD:1 B8-BF DC:1 E0 EE`, { sideways: true, startLine: 0xdc }),
  ssd1316: spec('SSD1316', 128, 39, `${RELATIVE} 00-1F 20:1 21-22:2 23:1 2E-2F 40-66 8D:1 B0-B4 D6:1 E3`, { segmentPins: true }),
  ssd1317: spec('SSD1317', 128, 96, `${RELATIVE} 00-1F 20:1 2E 8D:1 A2:1 B0-BB`, { startLine: 0xa2 }),
  ssd1318: spec('SSD1318', 128, 96, `${RELATIVE} 00-1F 8D:3 A2:1 B0-BB FD:1`, { startLine: 0xa2 }),
  ssd1320: spec('SSD1320', 160, 160, `${RELATIVE} 20:1 21-22:2 8D:1 A2:1 AC:1 BC-BD:1 BF`, { leftNibble: 'low', segmentPins: true, startLine: 0xa2 }),
  sh1108: spec('SH1108', 160, 160, `${SINO_WEALTH} 20 A9:1`, { sideways: true }),
  sh1122: spec('SH1122', 256, 64, `${SINO_WEALTH} 40-7F A8:1 D3:1`, { leftNibble: 'high', converter: true }),
  ch1115: spec('CH1115', 128, 64, '00-1F 2E 30-33 40-7F 81-82:1 A0-A7 A8:1 AD:1 AE-AF B0-B7 C0 C8 D3:1 D5:1 D9:1 DB:1', { converter: true }),
  ch1116: spec('CH1116', 132, 64, SH1106, { converter: true }),
};

const LAYOUTS: ComLayout[] = ['sequential', 'alternating', 'sequential-swapped', 'alternating-swapped'];

/** The controllers with the SSD1306's kind of commands: the 1-bit ones, and two grey ones. */
export class PageChip extends Chip {
  declare readonly spec: PageSpec;
  /** A clone that takes the window commands and ignores them. */
  pageModeOnly = false;
  #mode: 'page' | 'horizontal' | 'vertical' | 'portrait' = 'page';
  #remap = false;
  #allOn = false;
  #inverse = false;
  #effects = new Set<string>();
  #column = 0;
  #page = 0;
  #columns = [0, 0];
  #pages = [0, 0];

  override reset(): void {
    super.reset();
    this.#mode = 'page';
    this.#remap = false;
    this.#allOn = false;
    this.#inverse = false;
    this.#effects.clear();
    this.#column = this.#page = 0;
    const [columns, pages] = this.#size;
    this.#columns = [0, columns - 1];
    this.#pages = [0, pages - 1];
    this.pump = this.spec.converter ?? false;
  }

  override rowOf(com: number): number {
    const { name, coms } = this.spec;
    if (name !== 'SH1108') return super.rowOf(com);
    // It drives its middle lines, and has no offset or start line.
    const driven = Math.abs(2 * com + 1 - coms) < this.rows;
    return driven ? (this.reverse ? coms - 1 - com : com) : -1;
  }

  override scramble(random: () => number): void {
    super.scramble(random);
    this.#allOn = this.display === 'all-on';
    this.#inverse = this.display === 'inverse';
    if (random() < 100) this.#remap = !this.#remap;
    if (random() < 100 && this.spec.opcodes.has(0x20)) this.#mode = 'vertical';
    if (random() < 100 && this.spec.opcodes.has(0xda)) this.execute(0xda, [random() & 0x30]);
    if (random() < 60 && this.spec.opcodes.has(0x2f)) this.execute(0x2f, []);
    if (random() < 60 && this.spec.opcodes.has(0xd6)) this.execute(0xd6, [1]);
  }

  protected execute(opcode: number, args: number[]): void {
    const { name, coms, converter, segmentPins, startLine } = this.spec;
    const [value] = args;
    if (opcode < 0x20 || (opcode >= 0xb0 && opcode <= 0xbf && name !== 'SSD1320')) return this.#point(opcode, args);
    if (opcode <= 0x22) return this.#address(opcode, args);
    if (opcode >= 0x40 && opcode <= 0x7f) this.startLine = opcode - 0x40;
    if (opcode === startLine) this.startLine = value % coms;
    if (opcode === 0xa9 && this.check(value < 4, opcode, args)) this.rows = 64 + 32 * value;
    if (opcode === 0x2e || opcode === 0x2f) this.#setEffect('scroll', opcode === 0x2f);
    if (opcode === 0x23) this.#setEffect('fade', (value & 0x20) !== 0);
    if (opcode === 0xd6) this.#setEffect('zoom', (value & 1) !== 0);
    if (opcode === 0x81 && this.check(value > 0 || !/131[256]|1320/.test(name), opcode, args))
      this.brightness = value / 255;
    if (opcode === 0x8d && name === 'SSD1318') this.pump = args[1] === 0xac && args[2] === 1;
    else if (opcode === 0x8d) this.pump = (value & (name === 'SSD1312' ? 0x06 : 0x04)) !== 0;
    if (opcode === 0x91 && name === 'SSD1309')
      this.bench.report('unlisted-command', 'The SSD1309 manual has no command 91.');
    if (opcode === 0xa0 || opcode === 0xa1) this.#remap = opcode === 0xa1;
    if (opcode === 0xa4 || opcode === 0xa5) this.#allOn = opcode === 0xa5;
    if (opcode === 0xa6 || opcode === 0xa7) this.#inverse = opcode === 0xa7;
    if (opcode >= 0xa4 && opcode <= 0xa7) this.display = this.#allOn ? 'all-on' : this.#inverse ? 'inverse' : 'normal';
    if (opcode === 0xa8 && this.check(value < coms && (value >= 15 || !name.startsWith('SSD')), opcode, args))
      this.rows = value + 1;
    if (opcode === 0xad && converter) this.pump = (value & 1) !== 0;
    else if (opcode === 0xad) this.internalReference = (value & 0x10) !== 0;
    if (opcode === 0xc0 || opcode === 0xc8) this.reverse = opcode === 0xc8;
    if (opcode === 0xd3 && this.check(value < coms, opcode, args)) this.offset = value;
    if (opcode === 0xd9) this.check((value & 0x0f) > 0 && value > 0x0f, opcode, args);
    if (opcode === 0xda) this[segmentPins ? 'segmentLayout' : 'comLayout'] = LAYOUTS[(value >> 4) & 3];
    if (opcode === 0xfd) this.locked = (value & 0x04) !== 0;
  }

  protected data(byte: number): void {
    const { name, sideways, converter } = this.spec;
    const [columns, pages] = this.#size;
    if (this.#column >= columns && name === 'SH1122') {
      this.#column = 0;
      this.#page = (this.#page + 1) % pages;
    } else if (this.#column >= columns) {
      this.bench.report('past-last-column', `Data was written past the ${name}'s last column in page mode.`);
      if (converter) return;
      this.#column = 0;
    }
    this.#storeByte(byte);
    if (this.#mode === 'page') {
      this.#column++;
    } else if (sideways) {
      this.#page = (this.#page + 1) % pages;
    } else if (this.#mode === 'vertical') {
      if (this.#nextPage()) this.#nextColumn();
    } else if (this.#nextColumn()) {
      this.#nextPage();
    }
  }

  /** RAM in columns and pages. A grey chip's page is one row. */
  get #size(): [number, number] {
    const { segments, coms, leftNibble, sideways } = this.spec;
    if (leftNibble) return [segments / 2, coms];
    return sideways || this.#mode === 'portrait' ? [coms, segments / 8] : [segments, Math.ceil(coms / 8)];
  }

  #storeByte(byte: number): void {
    const { segments, coms, leftNibble, sideways } = this.spec;
    // The remap acts as data is written.
    const put = (row: number, column: number, color: number): void =>
      this.store(row % coms, this.#remap ? segments - 1 - column : column, color);
    if (leftNibble) {
      const levels = leftNibble === 'high' ? [byte >> 4, byte & 15] : [byte & 15, byte >> 4];
      return levels.forEach((level, i) => put(this.#page, 2 * this.#column + i, level * 0x111111));
    }
    for (let bit = 0; bit < 8; bit++) {
      const color = (byte >> bit) & 1 ? 0xffffff : 0;
      if (sideways || this.#mode === 'portrait') put(this.#column, this.#page * 8 + bit, color);
      // The SSD1316's last page has seven rows.
      else if (this.#page * 8 + bit < coms) put(this.#page * 8 + bit, this.#column, color);
    }
  }

  /** Each says whether it wrapped. */
  #nextColumn(): boolean {
    const wraps = this.#column >= this.#columns[1];
    this.#column = wraps ? this.#columns[0] : this.#column + 1;
    return wraps;
  }

  #nextPage(): boolean {
    const wraps = this.#page >= this.#pages[1];
    this.#page = wraps ? this.#pages[0] : this.#page + 1;
    return wraps;
  }

  #setEffect(name: string, on: boolean): void {
    if (on) this.#effects.add(name);
    else this.#effects.delete(name);
    this.effect = this.#effects.size > 0;
  }

  /** u8g2 relies on these in horizontal mode, where the manuals rule them out. They work, and are reported. */
  #point(opcode: number, args: number[]): void {
    if (this.#mode !== 'page' && !this.spec.sideways)
      this.bench.report('mixed-addressing', `Page command ${hex(opcode)} came in a windowed mode.`);
    if (args.length > 0) this.#page = this.check(args[0] < this.#size[1], opcode, args) ? args[0] : 0;
    else if (opcode >= 0xb0) this.#page = opcode - 0xb0;
    else if (opcode < 0x10) this.#column = (this.#column & 0xf0) | opcode;
    else this.#column = (this.#column & 0x0f) | ((opcode & 0x0f) << 4);
  }

  #address(opcode: number, args: number[]): void {
    const [first, last] = args;
    const { name } = this.spec;
    if (this.spec.sideways) {
      this.#mode = opcode === 0x20 ? 'page' : 'vertical';
    } else if (this.pageModeOnly) {
      if (opcode !== 0x20) this.bench.report('mixed-addressing', 'This clone has page mode only.');
    } else if (opcode === 0x20) {
      const portrait = name === 'SSD1312' && first === 0x09;
      this.check(portrait || (first <= 2 && (first > 0 || name !== 'SSD1312')), opcode, args);
      this.#mode = portrait ? 'portrait' : (['horizontal', 'vertical', 'page', 'page'] as const)[first & 3];
    } else if (this.#mode === 'page') {
      this.bench.report('mixed-addressing', `Window command ${hex(opcode)} came in page mode.`);
    } else {
      const [columns, pages] = this.#size;
      if (!this.check(first <= last && last < (opcode === 0x21 ? columns : pages), opcode, args)) return;
      if (opcode === 0x21) {
        this.#columns = args;
        this.#column = first;
      } else [this.#pages, this.#page] = [args, first];
    }
  }
}
