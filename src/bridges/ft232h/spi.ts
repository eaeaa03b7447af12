import { costByRun, type Cost } from '../../buses/bus.js';
import { Bytes } from '../../buses/bytes.js';
import type { Runs } from '../../buses/runs.js';
import { costOnSpi3, packSpi3 } from '../../buses/spi3.js';
import type { WriteTarget } from '../bridge.js';
import { Op, PIN_NS, type Mpsse } from './mpsse.js';

const SCK = 0;
const MOSI = 1;
const LONGEST_SHIFT = 0x10000;

export class MpsseSpi {
  readonly #mpsse: Mpsse;
  readonly #threeWire: boolean;
  readonly #words = new Bytes();
  #hz = 0;

  constructor(mpsse: Mpsse, threeWire: boolean) {
    this.#mpsse = mpsse;
    this.#threeWire = threeWire;
  }

  get cost(): Cost {
    const byte = 8e6 / this.#hz;
    return this.#threeWire
      ? costOnSpi3(byte)
      : costByRun((length) => ((this.#needsDcHold ? 2 : 1) * PIN_NS.most) / 1000 + length * byte);
  }

  /** Two modules, both rated at 4 MHz, need D/C steady for 150 ns after the last rising edge. Half a clock may be less. */
  get #needsDcHold(): boolean {
    return this.#hz <= 4_000_000 && 5e8 / this.#hz < 150;
  }

  async begin(hz: number): Promise<void> {
    this.#hz = hz;
    this.#mpsse.prepareLevel(MOSI, false);
    this.#mpsse.set(SCK, false);
    await this.#mpsse.run();
  }

  async write(runs: Runs, { pins, nop }: WriteTarget): Promise<number> {
    const mpsse = this.#mpsse;
    let count = runs.length;
    mpsse.set(pins.cs, false);
    if (this.#threeWire) {
      count = packSpi3(runs, nop, this.#words);
      this.#shift(this.#words.buffer, 0, this.#words.length);
    } else {
      for (let run = 0; run < runs.count; run++) {
        mpsse.set(pins.dc, runs.isData(run));
        this.#shift(runs.buffer, runs.start(run), runs.end(run));
      }
    }
    mpsse.set(pins.cs, true);
    await mpsse.run(0, (count * 9e6) / this.#hz);
    return count;
  }

  #shift(source: Uint8Array, start: number, end: number): void {
    const { batch } = this.#mpsse;
    for (let at = start; at < end; at += LONGEST_SHIFT) {
      const length = Math.min(LONGEST_SHIFT, end - at);
      batch.byte(Op.bytesOut);
      batch.byte(length - 1);
      batch.byte((length - 1) >> 8);
      batch.copy(source, at, at + length);
    }
    if (this.#needsDcHold) this.#mpsse.apply();
  }
}
