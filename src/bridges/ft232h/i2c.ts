import type { Cost } from '../../buses/bus.js';
import { costOnI2c, readAddressByte, frameI2c, noAnswer } from '../../buses/i2c.js';
import { Parts, type Runs } from '../../buses/runs.js';
import { busStuck } from '../../errors.js';
import type { WriteTarget } from '../bridge.js';
import { Op, PIN_NS, type Mpsse } from './mpsse.js';

const SCL = 0b001;
const SDA = 0b010;
const SDA_IN = 0b100;
const FRAMING = { inline: false, limit: Infinity };

// NXP's I2C specification (UM10204) gives these minimums for 400 kHz. A panel can miss a START or STOP that is shorter.
const START_SETUP_NS = 600;
const START_HOLD_NS = 600;
/** SCL must be low for 1300 ns. The shift engine's first or last bit gives the rest of these two. */
const LOW_AFTER_START_NS = 500;
const LOW_BEFORE_STOP_NS = 900;
/** 600 ns, and 300 ns for SCL to rise through its pull-up. */
const STOP_SETUP_NS = 900;
/** With the next START's set-up, this covers the 1300 ns of free bus and SDA's rise. */
const BUS_FREE_NS = 1000;
/** Half a clock at 100 kHz, which any panel can follow. */
const CLEARING_PHASE_NS = 5000;
/** Eight bits and an ACK: the most that a panel can still be waiting for. */
const CLEARING_PULSES = 9;

/** The levels of each step, and how long they are held. */
const START = [
  [SCL | SDA, START_SETUP_NS],
  [SCL, START_HOLD_NS],
  [0, LOW_AFTER_START_NS],
];
const STOP = [
  [0, LOW_BEFORE_STOP_NS],
  [SCL, STOP_SETUP_NS],
  [SCL | SDA, BUS_FREE_NS],
];
const HOLDS_NS = [...START, ...STOP].reduce((sum, [, ns]) => sum + ns, 0);
const STANDARD_MODE_HZ = 100_000;
/** Standard mode's minimums are about seven times those of fast mode. */
const STANDARD_MODE_STRETCH = 7;
/** The length of the commands that send one byte and read its ACK. */
const COMMAND_BYTES = 11;

export class MpsseI2c {
  readonly #mpsse: Mpsse;
  readonly #transactions = new Parts();
  #hz = 0;

  constructor(mpsse: Mpsse) {
    this.#mpsse = mpsse;
  }

  get cost(): Cost {
    const byte = 9e6 / this.#hz + (2 * PIN_NS.most) / 1000;
    const framing = ((HOLDS_NS / PIN_NS.least) * this.#stretch * PIN_NS.most) / 1000;
    return costOnI2c(FRAMING, (length) => framing + (length + 1) * byte);
  }

  get #stretch(): number {
    return this.#hz > STANDARD_MODE_HZ ? 1 : STANDARD_MODE_STRETCH;
  }

  /** Sets the idle levels, and clocks out a panel that was cut off in the middle of an ACK. */
  async begin(hz: number): Promise<void> {
    this.#hz = hz;
    for (let pulses = 0; pulses <= CLEARING_PULSES; pulses++) {
      if (pulses) this.#lines(0, SCL, CLEARING_PHASE_NS);
      this.#lines(SCL, SCL, CLEARING_PHASE_NS);
      if ((await this.#mpsse.run())[0] & SDA_IN) return;
    }
    throw busStuck();
  }

  async write(runs: Runs, { address, ignoreAck }: WriteTarget): Promise<number> {
    const parts = this.#transactions;
    const count = frameI2c(runs, FRAMING, parts);
    for (let part = 0; part < parts.count; part++) {
      this.#condition(START);
      this.#bytes(address << 1, parts.buffer, parts.start(part), parts.end(part));
      this.#condition(STOP);
    }
    const replies = await this.#run(count);
    for (let i = 0; i < count && !ignoreAck; i++) if (replies[i] & 1) throw noAnswer([address]);
    return count;
  }

  async read(address: number): Promise<number> {
    this.#condition(START);
    this.#bytes(readAddressByte(address), this.#transactions.buffer, 0, 0);
    // SDA stays an input for the byte and one more clock, which the chip takes for the NAK that ends a read.
    this.#mpsse.batch.push(Op.bitsIn, 7, Op.bitsIn, 0);
    this.#condition(STOP);
    const [ack, byte] = await this.#run(3);
    if (ack & 1) throw noAnswer([address]);
    return byte;
  }

  /** Runs a batch that yields `count` replies. */
  async #run(count: number): Promise<Uint8Array> {
    this.#lines(SCL, SCL, PIN_NS.least);
    const replies = await this.#mpsse.run(count, (count * 10e6) / this.#hz);
    if (replies[count] & SDA_IN) return replies;
    const kept = replies.slice();
    // An SDA line that is shorted low reads as an ACK for every byte, so it must be seen high after the STOP. With a weak
    // pull-up it may only be slow to rise.
    if (!((await this.#mpsse.run())[0] & SDA_IN)) throw busStuck();
    return kept;
  }

  #condition(steps: typeof START): void {
    for (const [levels, ns] of steps) this.#lines(levels, SCL | SDA, ns * this.#stretch);
  }

  /** MPSSE has no delay, so a hold is a pin command repeated for `ns` on the quickest chip. */
  #lines(levels: number, outputs: number, ns: number): void {
    const mpsse = this.#mpsse;
    mpsse.levels = (mpsse.levels & ~(SCL | SDA)) | levels;
    mpsse.outputs = (mpsse.outputs & ~(SCL | SDA)) | outputs;
    mpsse.apply(0, ns / PIN_NS.least);
  }

  /** SDA is an input for each ACK, as in FTDI's libMPSSE, so chips without open-drain pins work too. */
  #bytes(first: number, source: Uint8Array, start: number, end: number): void {
    const { batch, levels, outputs } = this.#mpsse;
    const out = batch.reserve(COMMAND_BYTES * (end - start + 1));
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
