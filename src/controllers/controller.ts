import type { Runs } from '../buses/runs.js';
import type { Chip, Command, Modes, Send, Wiring } from './chip.js';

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

/** The lengths of the runs ahead of a rectangle's pixels. */
export function headerOf(chip: Chip, paged: boolean): readonly number[] {
  return paged ? [3] : chip.argumentsAreData ? [1, 2, 1, 2, 1] : [6];
}

/** Writes one module's commands into runs. It knows nothing of buses or bridges. */
export class Controller {
  readonly chip: Chip;
  readonly modes: Modes;
  readonly #setup: Setup;
  readonly #pumped: boolean;

  constructor(chip: Chip, setup: Setup, modes: Modes, pumped: boolean) {
    this.chip = chip;
    this.modes = modes;
    this.#setup = setup;
    this.#pumped = pumped;
  }

  /** Noise or a page reload can leave the chip waiting for arguments, which would swallow what follows. */
  unblock(runs: Runs): void {
    const { commands, argumentsAreData } = this.chip;
    const send = this.#sender(runs);
    const longest = argumentsAreData ? 0 : Math.max(7, ...Object.values(commands).map(([, args]) => args));
    for (let i = 0; i < longest; i++) send('nop');
    this.chip.prepare(send);
  }

  /** Sets every register but the start line and display on or off, so it does not blink. */
  configure(runs: Runs, look: Look): void {
    const { chip } = this;
    const send = this.#sender(runs);
    chip.map(send, this.#setup, this.modes);
    for (const [name, fallback] of Object.entries(chip.registers)) {
      const value = this.#setup.init[name] ?? fallback;
      if (name === chip.brightness.register) this.contrast(runs, look.contrast);
      else if (name === chip.pump?.register && !this.#pumped) send(name, chip.pump.off);
      else if (value) send(name, ...value);
      else if (name === 'greyTable') send('linearGreys');
      if (name === 'greyTable' && value && chip.commands.enableGreyTable) send('enableGreyTable');
    }
    this.invert(runs, look.invert);
  }

  contrast(runs: Runs, level: number): void {
    const { register, min, max } = this.chip.brightness;
    this.#sender(runs)(register, Math.max(min, Math.round(level * max)));
  }

  invert(runs: Runs, on: boolean): void {
    this.#sender(runs)(on ? 'inverse' : 'normal');
  }

  light(runs: Runs, on: boolean): void {
    this.#sender(runs)(on ? 'displayOn' : 'displayOff');
  }

  shutDown(runs: Runs): void {
    const { pump } = this.chip;
    this.light(runs, false);
    if (pump && this.#pumped) this.#sender(runs)(pump.register, pump.off);
  }

  /** Shows RAM from `offset` rows further down. */
  scrollTo(runs: Runs, offset: number): void {
    this.#sender(runs)('startLine', (this.#setup.startLine + offset) % this.chip.ram.rows);
  }

  /** Points at a rectangle of RAM cells. The whole address is restated, because some chips' pointers drift. */
  address(runs: Runs, x: number, y: number, width: number, height: number): void {
    const { commands, ram } = this.chip;
    const column = x + this.#setup.columnOffset / ram.unit;
    if (this.modes.paged) {
      runs.command(commands.page[0] + y);
      runs.command(commands.columnLow[0] + (column & 0x0f));
      runs.command(commands.columnHigh[0] + (column >> 4));
    } else {
      this.#range(runs, commands.columnRange, column, column + width - 1);
      this.#range(runs, commands.rowRange, y, y + height - 1);
      if (commands.writeRam) runs.command(commands.writeRam[0]);
    }
    runs.beginData();
  }

  #range(runs: Runs, command: Command, first: number, last: number): void {
    runs.command(command[0]);
    if (this.chip.argumentsAreData) runs.beginData();
    runs.byte(first);
    runs.byte(last);
  }

  #sender(runs: Runs): Send {
    return (name, ...args) => {
      const [opcode, , span] = this.chip.commands[name];
      runs.command(span ? opcode + args[0] : opcode);
      if (span || args.length === 0) return;
      if (this.chip.argumentsAreData) runs.beginData();
      runs.push(...args);
    };
  }
}
