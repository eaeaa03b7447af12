import { costByRun, type Cost } from '../../buses/bus.js';
import type { Runs } from '../../buses/runs.js';
import type { Pins, WriteTarget } from '../bridge.js';
import { PIN_NS, type Mpsse } from './mpsse.js';

const FIRST_DATA_PIN = 8;

/** The 8080 and 6800 buses, with the data on AC0-7. */
export class MpsseParallel {
  readonly #mpsse: Mpsse;
  /** An 8080 latches as WR# rises, and a 6800 as E falls. */
  readonly #is8080: boolean;
  /** Pin commands for each byte. */
  #cycle = 3;

  constructor(mpsse: Mpsse, intel: boolean) {
    this.#mpsse = mpsse;
    this.#is8080 = intel;
  }

  get cost(): Cost {
    return costByRun((length) => ((1 + length * this.#cycle) * PIN_NS.most) / 1000);
  }

  async begin(hz: number, pins: Pins): Promise<void> {
    this.#cycle = Math.max(3, Math.ceil(1e9 / hz / PIN_NS.least));
    this.#mpsse.prepareLevel(pins.wr, this.#is8080);
    this.#mpsse.set(pins.rd, this.#is8080);
    await this.#mpsse.run();
  }

  async write(runs: Runs, { pins }: WriteTarget): Promise<number> {
    const mpsse = this.#mpsse;
    const strobe = this.#is8080 ? pins.wr : pins.rd;
    mpsse.outputs |= 0xff << FIRST_DATA_PIN;
    mpsse.set(pins.cs, false);
    for (let run = 0; run < runs.count; run++) {
      mpsse.set(pins.dc, runs.isData(run));
      for (let at = runs.start(run), end = runs.end(run); at < end; at++) {
        mpsse.levels = (mpsse.levels & 0xff) | (runs.buffer[at] << FIRST_DATA_PIN);
        mpsse.apply(FIRST_DATA_PIN);
        mpsse.prepareLevel(strobe, !this.#is8080);
        mpsse.apply(strobe, this.#cycle - 2);
        mpsse.set(strobe, this.#is8080);
      }
    }
    mpsse.set(pins.cs, true);
    await mpsse.run(0, this.cost([], runs.length));
    return runs.length;
  }
}
