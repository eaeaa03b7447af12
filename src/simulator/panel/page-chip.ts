import { hex, type Bench } from '../bench.js';
import { Chip, opcodes, type ChipSpec, type Layout } from './chip.js';

const COMMON = '00-1F 81:1 A0-A1 A4-A7 A8:1 AE-AF B0-B7 C0 C8 D3:1 D5:1 D9:1 DB:1 E3';
const SOLOMON = `${COMMON} 20:1 21-22:2 40-7F DA:1`;
const SCROLL = '2E-2F A3:2';

function spec(name: string, segments: number, coms: number, list: string): ChipSpec {
  return { name, segments, coms, opcodes: opcodes(list), resetNs: name.startsWith('SH') ? 10_000 : 3000 };
}

export const PAGE_CHIPS: Record<string, ChipSpec> = {
  ssd1305: spec('SSD1305', 132, 64, `${SOLOMON} ${SCROLL} 26-27:4 29-2A:5 82:1 91-93:4 AB:3 AC AD:1 D8:1`),
  ssd1306: spec('SSD1306', 128, 64, `${SOLOMON} ${SCROLL} 23:1 26-27:6 29-2A:5 8D:1 AD:1 D6:1`),
  ssd1309: spec('SSD1309', 128, 64, `${SOLOMON} ${SCROLL} 26-27:7 29-2A:7 2C-2D:7 91:4 DC:1 FD:1`),
  ssd1312: spec('SSD1312', 128, 64, `${SOLOMON} 8D:1 AD:1 FD:1`),
  ssd1315: spec('SSD1315', 128, 64, `${SOLOMON} ${SCROLL} 23:1 26-27:6 29-2A:7 2C-2D:6 8D:1 AD:1 D6:1`),
  sh1106: spec('SH1106', 132, 64, `${COMMON} 30-33 40-7F AD:1 DA:1 E0 EE`),
  sh1107: spec('SH1107', 128, 128, `${COMMON} 20-21 AD:1 B8-BF DC:1 E0 EE`),
};

const LAYOUTS: Layout[] = ['sequential', 'alternating', 'sequential-swapped', 'alternating-swapped'];

/** The 1-bit controllers. */
export class PageChip extends Chip {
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
  readonly #sideways: boolean;

  constructor(bench: Bench, spec: ChipSpec) {
    super(bench, spec);
    // The SH1107's pages run along its segments, and its columns are COM lines.
    this.#sideways = spec.name === 'SH1107';
  }

  override reset(): void {
    super.reset();
    this.#mode = 'page';
    this.#remap = this.#allOn = this.#inverse = false;
    this.#effects.clear();
    this.#column = this.#page = 0;
    this.#columns = [0, this.spec.segments - 1];
    this.#pages = [0, 7];
    this.pump = this.spec.name === 'SH1106';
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
    const { name, coms } = this.spec;
    const [value] = args;
    if (opcode < 0x20 || (opcode >= 0xb0 && opcode <= 0xbf)) return this.#point(opcode);
    if (opcode <= 0x22) return this.#address(opcode, args);
    if (opcode >= 0x40 && opcode <= 0x7f) this.startLine = opcode - 0x40;
    if (opcode === 0xdc && this.#sideways) this.startLine = value % coms;
    if (opcode === 0x2e || opcode === 0x2f) this.#setEffect('scroll', opcode === 0x2f);
    if (opcode === 0x23) this.#setEffect('fade', (value & 0x20) !== 0);
    if (opcode === 0xd6) this.#setEffect('zoom', (value & 1) !== 0);
    if (opcode === 0x81 && this.check(value > 0 || !/131[25]/.test(name), opcode, args)) this.brightness = value / 255;
    if (opcode === 0x8d) this.pump = (value & (name === 'SSD1312' ? 0x06 : 0x04)) !== 0;
    if (opcode === 0x91 && name === 'SSD1309')
      this.bench.report('unlisted-command', 'The SSD1309 manual has no command 91.');
    if (opcode === 0xa0 || opcode === 0xa1) this.#remap = opcode === 0xa1;
    if (opcode === 0xa4 || opcode === 0xa5) this.#allOn = opcode === 0xa5;
    if (opcode === 0xa6 || opcode === 0xa7) this.#inverse = opcode === 0xa7;
    if (opcode >= 0xa4 && opcode <= 0xa7) this.display = this.#allOn ? 'all-on' : this.#inverse ? 'inverse' : 'normal';
    if (opcode === 0xa8 && this.check(value < coms && (value >= 15 || name.startsWith('SH')), opcode, args))
      this.rows = value + 1;
    if (opcode === 0xad && name === 'SH1106') this.pump = (value & 1) !== 0;
    else if (opcode === 0xad) this.internalReference = (value & 0x10) !== 0;
    if (opcode === 0xc0 || opcode === 0xc8) this.reverse = opcode === 0xc8;
    if (opcode === 0xd3 && this.check(value < coms, opcode, args)) this.offset = value;
    if (opcode === 0xd9) this.check((value & 0x0f) > 0 && value > 0x0f, opcode, args);
    if (opcode === 0xda) this[name === 'SSD1312' ? 'segmentLayout' : 'comLayout'] = LAYOUTS[(value >> 4) & 3];
    if (opcode === 0xfd) this.locked = (value & 0x04) !== 0;
  }

  protected data(byte: number): void {
    const { segments, coms, name } = this.spec;
    const alongSegments = this.#sideways || this.#mode === 'portrait';
    if (this.#column >= (alongSegments ? coms : segments)) {
      this.bench.report('past-last-column', `Data was written past the ${name}'s last column in page mode.`);
      if (name === 'SH1106') return;
      this.#column = 0;
    }
    for (let bit = 0; bit < 8; bit++) {
      const [row, column] = alongSegments ? [this.#column, this.#page * 8 + bit] : [this.#page * 8 + bit, this.#column];
      // The remap acts as data is written.
      this.store(row % coms, this.#remap ? segments - 1 - column : column, (byte >> bit) & 1 ? 0xffffff : 0);
    }
    if (this.#mode === 'page') {
      this.#column++;
    } else if (this.#sideways) {
      this.#page = (this.#page + 1) % 16;
    } else if (this.#mode === 'vertical') {
      if (this.#nextPage()) this.#nextColumn();
    } else if (this.#nextColumn()) {
      this.#nextPage();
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
  #point(opcode: number): void {
    if (this.#mode !== 'page' && !this.#sideways)
      this.bench.report('mixed-addressing', `Page command ${hex(opcode)} came in a windowed mode.`);
    if (opcode >= 0xb0) this.#page = opcode - 0xb0;
    else if (opcode < 0x10) this.#column = (this.#column & 0xf0) | opcode;
    else this.#column = (this.#column & 0x0f) | ((opcode & 0x0f) << 4);
  }

  #address(opcode: number, args: number[]): void {
    const [first, last] = args;
    const { name, segments } = this.spec;
    if (this.#sideways) {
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
      const [columns, pages] = this.#mode === 'portrait' ? [64, 16] : [segments, 8];
      if (!this.check(first <= last && last < (opcode === 0x21 ? columns : pages), opcode, args)) return;
      if (opcode === 0x21) [this.#columns, this.#column] = [args, first];
      else [this.#pages, this.#page] = [args, first];
    }
  }
}
