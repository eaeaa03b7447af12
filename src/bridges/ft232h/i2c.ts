import type { Cost } from '../../buses/bus.js';
import { costOnI2c, frameI2c, noAnswer } from '../../buses/i2c.js';
import { Parts, type Runs } from '../../buses/runs.js';
import { busStuck } from '../../errors.js';
import type { Target } from '../bridge.js';
import { Op, PIN_NS, type Mpsse } from './mpsse.js';

const SCL = 0b001;
const SDA = 0b010;
const SDA_IN = 0b100;
const FRAMING = { inline: false, limit: Infinity };

/** The levels of each step, and the pin commands that hold it for long enough at 400 kHz. */
// prettier-ignore
const START = [[SCL | SDA, 6], [SCL, 6], [0, 5]];
// prettier-ignore
const STOP = [[0, 9], [SCL, 9], [SCL | SDA, 10]];
const HOLDS = [...START, ...STOP].reduce((sum, [, times]) => sum + times, 0);

export class MpsseI2c {
  readonly #mpsse: Mpsse;
  readonly #transactions = new Parts();
  #hz = 0;

  constructor(mpsse: Mpsse) {
    this.#mpsse = mpsse;
  }

  get cost(): Cost {
    const byte = 9e6 / this.#hz + (2 * PIN_NS.most) / 1000;
    const framing = (HOLDS * this.#stretch * PIN_NS.most) / 1000;
    return costOnI2c(FRAMING, (length) => framing + (length + 1) * byte);
  }

  /** Standard mode's holds are seven times those of fast mode. */
  get #stretch(): number {
    return this.#hz > 100_000 ? 1 : 7;
  }

  /** Sets the idle levels, and clocks out a panel that was cut off in the middle of an ACK. */
  async begin(hz: number): Promise<void> {
    this.#hz = hz;
    for (let pulses = 0; pulses <= 9; pulses++) {
      if (pulses) this.#lines(0, SCL, 50);
      this.#lines(SCL, SCL, 50);
      if ((await this.#mpsse.run())[0] & SDA_IN) return;
    }
    throw busStuck();
  }

  async write(runs: Runs, { address, ignoreAck }: Target): Promise<number> {
    const parts = this.#transactions;
    const count = frameI2c(runs, FRAMING, parts);
    for (let part = 0; part < parts.count; part++) {
      for (const [levels, times] of START) this.#lines(levels, SCL | SDA, times * this.#stretch);
      this.#bytes(address << 1, parts.buffer, parts.start(part), parts.end(part));
      for (const [levels, times] of STOP) this.#lines(levels, SCL | SDA, times * this.#stretch);
    }
    this.#lines(SCL, SCL, 1);
    const replies = await this.#mpsse.run(count, (count * 10e6) / this.#hz);
    // A line held low reads as an ACK for every byte.
    if (!(replies[count] & SDA_IN)) throw busStuck();
    for (let i = 0; i < count && !ignoreAck; i++) if (replies[i] & 1) throw noAnswer([address]);
    return count;
  }

  #lines(levels: number, outputs: number, times: number): void {
    const mpsse = this.#mpsse;
    mpsse.levels = (mpsse.levels & ~(SCL | SDA)) | levels;
    mpsse.outputs = (mpsse.outputs & ~(SCL | SDA)) | outputs;
    mpsse.apply(0, times);
  }

  /** SDA is an input for each ACK, as in FTDI's libMPSSE, so chips without open-drain pins work too. */
  #bytes(first: number, source: Uint8Array, start: number, end: number): void {
    const { batch, levels, outputs } = this.#mpsse;
    const out = batch.reserve(11 * (end - start + 1));
    let to = batch.length;
    for (let at = start - 1; at < end; at++) {
      out[to++] = Op.setLow;
      out[to++] = levels;
      out[to++] = outputs;
      out[to++] = Op.bitsOut;
      out[to++] = 7;
      out[to++] = at < start ? first : source[at];
      out[to++] = Op.setLow;
      out[to++] = levels;
      out[to++] = outputs & ~SDA;
      out[to++] = Op.bitsIn;
      out[to++] = 0;
    }
    batch.length = to;
  }
}
