import { Runs } from '../buses/runs.js';
import type { Chip, Modes, Point, Wiring } from './chip.js';
import type { Command, Commands, CoreCommands, Send } from './commands.js';

/** What can change while a panel is running. */
export interface Look {
  on: boolean;
  invert: boolean;
  /** 0 to 1. */
  contrast: number;
}

export interface Setup extends Wiring {
  /** Register values in place of the chip's defaults. */
  init: Readonly<Record<string, readonly number[]>>;
}

/** The lengths of the runs that `write` makes. */
export function shapeOf(write: (runs: Runs) => void): number[] {
  const runs = new Runs();
  write(runs);
  return Array.from({ length: runs.count }, (_, run) => runs.end(run) - runs.start(run)).filter(Boolean);
}

/** Writes one module's commands into runs. It knows nothing of buses or bridges. */
export class Controller {
  readonly chip: Chip;
  readonly modes: Modes;
  /** The lengths of the runs ahead of a rectangle's pixels. */
  readonly header: readonly number[];
  /** The pixels of a cell, in the order that they are sent. */
  readonly packing: readonly number[];
  /** The register of the charge pump, if the module runs on it. */
  readonly pump: string | undefined;
  readonly #setup: Setup;
  readonly #point: Point<Commands>;

  constructor(chip: Chip, setup: Setup, modes: Modes, pumped: boolean) {
    this.chip = chip;
    this.modes = modes;
    this.pump = pumped ? chip.pump?.register : undefined;
    this.packing = chip.packing?.(setup) ?? [0];
    this.#setup = setup;
    this.#point = chip.addressing[modes.paged ? 'row' : 'window']!;
    this.header = shapeOf((runs) => this.address(runs, 0, 0, 1, 1));
  }

  /** Noise or a page reload can leave the chip waiting for arguments, which would swallow what follows. */
  unblock(runs: Runs): void {
    const { commands, argumentsAreData } = this.chip;
    const longest = argumentsAreData ? 0 : Math.max(7, ...Object.values(commands).map(({ count }) => count));
    for (let i = 0; i < longest; i++) this.#core(runs)('nop');
    this.chip.prepare(this.#sender(runs));
  }

  /** Sets every register but the start line and display on or off, so it does not blink. */
  configure(runs: Runs, look: Look): void {
    const { chip } = this;
    chip.map(this.#sender(runs), this.#setup, this.modes);
    for (const name of Object.keys(chip.registers)) {
      if (name === chip.brightness.register) this.#contrast(runs, look.contrast);
      else if (name === chip.pump?.register) this.#runPump(runs, look.on && name === this.pump);
      else this.#restate(runs, name);
    }
    this.#invert(runs, look.invert);
  }

  /** Sends what differs, except for display on, which has to wait for the supply. */
  restyle(runs: Runs, was: Look, look: Look): void {
    if (look.contrast !== was.contrast) this.#contrast(runs, look.contrast);
    if (look.invert !== was.invert) this.#invert(runs, look.invert);
    if (was.on && !look.on) this.shutDown(runs);
    if (look.on && !was.on && this.pump) this.#runPump(runs, true);
  }

  light(runs: Runs, on: boolean): void {
    this.#core(runs)(on ? 'displayOn' : 'displayOff');
  }

  shutDown(runs: Runs): void {
    this.light(runs, false);
    if (this.pump) this.#runPump(runs, false);
  }

  /** Shows RAM from `offset` rows further down. */
  scrollTo(runs: Runs, offset: number): void {
    const { commands, ram } = this.chip;
    if (commands.startLine) this.#write(runs, commands.startLine, [(this.#setup.startLine + offset) % ram.rows]);
  }

  /** Points at a rectangle of RAM cells. The whole address is restated, because some chips' pointers drift. */
  address(runs: Runs, x: number, y: number, width: number, height: number): void {
    const left = x + this.#setup.columnOffset / this.chip.ram.unit;
    this.#point(this.#sender(runs), left, y, left + width - 1, y + height - 1);
    runs.beginData();
  }

  #contrast(runs: Runs, level: number): void {
    const { register, min, max } = this.chip.brightness;
    this.#write(runs, this.chip.commands[register], [Math.max(min, Math.round(level * max))]);
  }

  #invert(runs: Runs, on: boolean): void {
    this.#core(runs)(on ? 'inverse' : 'normal');
  }

  #runPump(runs: Runs, on: boolean): void {
    const { register, off } = this.chip.pump!;
    if (on) this.#restate(runs, register);
    else if (off !== undefined) this.#write(runs, this.chip.commands[register], [off]);
  }

  #restate(runs: Runs, register: string): void {
    const { commands, registers } = this.chip;
    const values = this.#setup.init[register] ?? registers[register] ?? [];
    if (values.length > 0) this.#write(runs, commands[register], values);
    if (register !== 'greyTable') return;
    const chooser = values.length > 0 ? commands.enableGreyTable : commands.linearGreys;
    if (chooser) this.#write(runs, chooser, []);
  }

  #write(runs: Runs, { opcode, span }: Command, values: readonly number[]): void {
    runs.command(span ? opcode + values[0] : opcode);
    if (span || values.length === 0) return;
    if (this.chip.argumentsAreData) runs.beginData();
    for (const value of values) runs.byte(value);
  }

  /** For the chip's own functions, whose calls `defineChip` has checked. */
  #sender(runs: Runs): Send<Commands> {
    return (name, ...values) => this.#write(runs, this.chip.commands[name], values);
  }

  #core(runs: Runs): Send<CoreCommands> {
    return this.#sender(runs);
  }
}
