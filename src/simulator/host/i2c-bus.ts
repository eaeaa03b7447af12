import type { BridgeModel, Cable } from './cable.js';

/** How a transfer ended: well, or with one of Linux's error codes. */
export type Outcome = 'done' | 'EREMOTEIO' | 'ETIMEDOUT' | 'ENODEV';

export interface I2cBusModel extends BridgeModel {
  write(address: number, bytes: Uint8Array): Outcome;
  read(address: number, into: Uint8Array): Outcome;
}

/** What a system call adds to each transfer. */
const CALL_NS = 100_000;

/** A bus as npm `i2c-bus` gives it, with Linux's errors. It stays the same object through a replug. */
export class VirtualI2cBus {
  readonly #model: I2cBusModel;
  readonly #cable: Cable;
  #gone = false;
  /** The transfers that a fault is holding up. */
  #held: (() => void)[] = [];

  /** @internal */
  constructor(model: I2cBusModel, cable: Cable) {
    this.#model = model;
    this.#cable = cable;
    cable.resume = () => this.#held.splice(0).forEach((release) => release());
  }

  async i2cWrite(address: number, length: number, buffer: Uint8Array): Promise<{ bytesWritten: number }> {
    if (buffer.length !== length)
      this.#cable.bench.report(
        'bad-argument',
        'Some adapters send the whole buffer, so it must have the given length.',
      );
    await this.#transfer(length, () => this.#model.write(address, buffer));
    return { bytesWritten: length };
  }

  async i2cRead(address: number, length: number, buffer: Uint8Array): Promise<{ bytesRead: number }> {
    await this.#transfer(1, () => this.#model.read(address, buffer.subarray(0, length)));
    return { bytesRead: length };
  }

  /** @internal */
  vanish(): void {
    this.#gone = true;
  }

  /** @internal */
  reappear(): this {
    this.#gone = false;
    return this;
  }

  async #transfer(length: number, run: () => Outcome): Promise<void> {
    const cable = this.#cable;
    const { bench } = cable;
    bench.sync();
    bench.transfers++;
    bench.roundTrips++;
    bench.advance(CALL_NS);
    let outcome: Outcome = 'ETIMEDOUT';
    if (!cable.frozen) outcome = this.#gone || !cable.carries(length) ? 'ENODEV' : run();
    while (cable.holdsReplies()) await new Promise<void>((release) => this.#held.push(release));
    await new Promise<void>((resolve) => bench.whenDone(resolve));
    if (outcome !== 'done') throw Object.assign(new Error(`${outcome}: the I2C transfer failed`), { code: outcome });
  }
}
