import { hex, type Bench } from '../bench.js';

export type ComLayout = 'sequential' | 'alternating' | 'sequential-swapped' | 'alternating-swapped';

/** Reads "15:2 A4-A7" as opcodes with their argument counts. */
export function opcodes(list: string): Map<number, number> {
  const table = new Map<number, number>();
  for (const entry of list.split(' ')) {
    const [range, args = '0'] = entry.split(':');
    const [first, last = first] = range.split('-').map((code) => parseInt(code, 16));
    for (let opcode = first; opcode <= last; opcode++) table.set(opcode, Number(args));
  }
  return table;
}

export interface ChipSpec {
  name: string;
  segments: number;
  coms: number;
  opcodes: Map<number, number>;
  /** Arguments come with D/C high. */
  dataArguments?: boolean;
  resetNs: number;
  /** From logic power to the first command. */
  bootMs?: number;
}

/** The pad that logical line `line` of `count` leaves on. */
function pad(line: number, count: number, layout: ComLayout): number {
  const plain = layout.startsWith('alternating') ? (line >> 1) + (line & 1) * (count / 2) : line;
  return layout.endsWith('swapped') ? (plain + count / 2) % count : plain;
}

/** For glass that is wired in one layout while the chip is set to another: the logical line that really drives the glass's `line`. */
export function rewire(line: number, count: number, wired: ComLayout, set: ComLayout): number {
  if (wired === set) return line;
  const target = pad(line, count, wired);
  for (let other = 0; other < count; other++) if (pad(other, count, set) === target) return other;
  return line;
}

/** What all the controllers share: a command decoder, RAM, and the scan from RAM to SEG and COM lines. */
export abstract class Chip {
  readonly spec: ChipSpec;
  /** 0xRRGGBB for each COM row and segment. */
  readonly ram: Int32Array;
  /** Which pixels have been written since power came. */
  readonly written: Uint8Array;
  on = false;
  display: 'normal' | 'inverse' | 'all-on' | 'all-off' = 'normal';
  /** 0 to 1. */
  brightness = 0;
  pump = false;
  internalReference = false;
  locked = false;
  /** A continuous scroll, fade or zoom is spoiling the picture. */
  effect = false;
  startLine = 0;
  offset = 0;
  rows = 0;
  reverse = false;
  comLayout: ComLayout = 'alternating';
  segmentLayout: ComLayout = 'alternating';
  /** The last arguments of each opcode. */
  readonly registers = new Map<number, number[]>();
  onLight = (): void => {};
  protected readonly bench: Bench;
  #opcode = -1;
  #args: number[] = [];

  constructor(bench: Bench, spec: ChipSpec) {
    this.bench = bench;
    this.spec = spec;
    this.ram = new Int32Array(spec.segments * spec.coms);
    this.written = new Uint8Array(this.ram.length);
  }

  /** Resets the registers. RAM keeps what it had. */
  reset(): void {
    this.on = false;
    this.pump = false;
    this.internalReference = false;
    this.locked = false;
    this.effect = false;
    this.reverse = false;
    this.display = 'normal';
    this.startLine = this.offset = 0;
    this.rows = this.spec.coms;
    this.comLayout = this.segmentLayout = 'alternating';
    this.brightness = 0.5;
    this.registers.clear();
    this.#opcode = -1;
  }

  receive(isData: boolean, byte: number): void {
    const { dataArguments = false, name } = this.spec;
    if (this.#opcode >= 0 && isData !== dataArguments) {
      this.bench.report(
        'missing-argument',
        `The ${name}'s command ${hex(this.#opcode)} did not get all its arguments.`,
      );
      if (dataArguments) this.#opcode = -1;
      else return this.data(byte);
    }
    if (this.#opcode >= 0) {
      this.#args.push(byte);
    } else if (isData) {
      if (!this.locked) this.data(byte);
      return;
    } else {
      this.interrupt();
      this.#opcode = byte;
      this.#args = [];
    }
    const count = this.spec.opcodes.get(this.#opcode);
    if (count === undefined) this.bench.report('unknown-opcode', `The ${name} has no command ${hex(byte)}.`);
    else if (this.#args.length < count) return;
    const opcode = this.#opcode;
    this.#opcode = -1;
    if (count === undefined || (this.locked && opcode !== 0xfd)) return;
    if (count > 0) this.registers.set(opcode, this.#args);
    if (opcode === 0xae || opcode === 0xaf) this.#light(opcode === 0xaf);
    else this.execute(opcode, this.#args);
  }

  /** The RAM row that a logical COM line shows, or -1 if it is not driven. */
  rowOf(com: number): number {
    const { coms } = this.spec;
    const step = (this.reverse ? this.rows - 1 + this.offset - com + coms : com + this.offset) % coms;
    return step < this.rows ? (step + this.startLine) % coms : -1;
  }

  /** Upsets some of the registers that a picture depends on. */
  scramble(random: () => number): void {
    const { coms, opcodes } = this.spec;
    const maybe = (): boolean => random() < 100;
    this.startLine = (this.startLine + 1 + (random() % (coms - 1))) % coms;
    if (maybe()) this.offset = random() % coms;
    if (maybe()) this.rows = 16 + (random() % (coms - 15));
    if (maybe()) this.reverse = !this.reverse;
    if (maybe()) this.display = (['inverse', 'all-on'] as const)[random() & 1];
    if (maybe()) this.on = !this.on;
    if (maybe()) this.brightness = random() / 255;
    if (maybe()) {
      this.pump = false;
      this.internalReference = false;
    }
    if (maybe() && opcodes.has(0xfd)) this.locked = true;
  }

  protected check(valid: boolean, opcode: number, args: number[]): boolean {
    if (!valid)
      this.bench.report(
        'bad-argument',
        `The ${this.spec.name} does not allow ${[opcode, ...args.slice(0, 4)].map(hex).join(' ')}.`,
      );
    return valid;
  }

  protected store(row: number, segment: number, color: number): void {
    this.ram[row * this.spec.segments + segment] = color;
    this.written[row * this.spec.segments + segment] = 1;
  }

  /** A command has begun. */
  protected interrupt(): void {}

  protected abstract execute(opcode: number, args: number[]): void;

  protected abstract data(byte: number): void;

  #light(on: boolean): void {
    const was = this.on;
    this.on = on;
    if (on && !was) this.onLight();
  }
}
