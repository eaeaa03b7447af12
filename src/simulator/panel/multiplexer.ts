import type { Bench } from '../bench.js';
import type { Circuit } from '../circuit.js';
import { I2cPort, type I2cDevice } from './i2c-port.js';

/** A TCA9548A. The last byte of a write has a bit for each channel, and takes effect at the STOP. */
export class Multiplexer implements I2cDevice {
  channels = 0;
  /** It is there, and has power. */
  awake = true;
  #next = 0;

  constructor(bench: Bench, circuit: Circuit, wires: Record<string, number>, address: number) {
    const port = new I2cPort(bench, circuit, this, wires, address, true);
    circuit.listeners.push((lines, changed) => port.change(lines, changed));
  }

  passes(channel: number): boolean {
    return this.awake && ((this.channels >> channel) & 1) === 1;
  }

  begin(): void {
    this.#next = this.channels;
  }

  writeByte(byte: number): void {
    this.#next = byte;
  }

  readByte(): number {
    return this.channels;
  }

  end(): void {
    this.channels = this.#next;
  }
}
