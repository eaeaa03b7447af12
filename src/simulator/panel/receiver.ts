import { hex, type Bench } from '../bench.js';
import type { I2cDevice } from './i2c-port.js';

/** The controller's side of a bus port. */
export interface Receiver {
  /** Powered and out of reset. */
  readonly awake: boolean;
  /** The controller's status byte. */
  readonly status: number;
  /** A START to this panel, or its chip select falling. */
  begin(address?: number): void;
  /** A byte on the bus. I2C control bytes have no `isData`. */
  byte(value: number, isData?: boolean): void;
}

/** Reads the control bytes, by which a controller on I2C tells commands from data. */
export class ControlBytes implements I2cDevice {
  readonly #bench: Bench;
  readonly #receiver: Receiver;
  #expecting: 'control' | 'one' | 'rest' = 'control';
  #isData = false;

  constructor(bench: Bench, receiver: Receiver) {
    this.#bench = bench;
    this.#receiver = receiver;
  }

  get awake(): boolean {
    return this.#receiver.awake;
  }

  begin(address: number): void {
    this.#expecting = 'control';
    this.#receiver.begin(address);
  }

  /** After data, an SH1106 gives a byte of RAM. That could be anything, so the worst is given: every bit is wrong. */
  readByte(): number {
    const { status } = this.#receiver;
    return this.#isData ? status ^ 0xff : status;
  }

  writeByte(byte: number): void {
    if (this.#expecting !== 'control') {
      if (this.#expecting === 'one') this.#expecting = 'control';
      return this.#receiver.byte(byte, this.#isData);
    }
    if (byte & 0x3f) this.#bench.report('bad-control-byte', `${hex(byte)} is no I2C control byte.`);
    this.#expecting = byte & 0x80 ? 'one' : 'rest';
    this.#isData = (byte & 0x40) !== 0;
    this.#receiver.byte(byte);
  }
}
