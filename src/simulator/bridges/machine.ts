import type { Bench } from '../bench.js';
import type { Circuit } from '../circuit.js';
import { I2cMaster, SpiMaster } from './masters.js';

/** A Python exception, with the last line of its traceback as the message. */
export class PythonError extends Error {}

const EIO = 5;
const ENODEV = 19;
const ETIMEDOUT = 110;
/** An estimate of what the interpreter takes to get to one call. */
const CALL_NS = 100_000;

/** The hardware behind MicroPython's `machine` module. */
export class Machine {
  readonly platform: 'rp2' | 'esp32';
  readonly #bench: Bench;
  readonly #circuit: Circuit;
  readonly #pinCount: number;
  #i2c: I2cMaster | undefined;
  #spi: SpiMaster | undefined;
  #soft = false;
  #spiHz = 0;

  constructor(bench: Bench, circuit: Circuit, board: string) {
    this.#bench = bench;
    this.#circuit = circuit;
    this.platform = board === 'pico' ? 'rp2' : 'esp32';
    this.#pinCount = board === 'pico' ? 30 : board === 'esp32' ? 40 : 22;
  }

  reset(): void {
    this.#i2c = this.#spi = undefined;
    this.#circuit.release(-1);
  }

  checkPin(pin: number): string {
    if (pin >= this.#pinCount) throw new PythonError('ValueError: invalid pin');
    return `GPIO${pin}`;
  }

  setPin(pin: number, level: number): void {
    this.#bench.advance(CALL_NS / 10, CALL_NS);
    this.#circuit.set(this.#circuit.wire(this.checkPin(pin)), level);
  }

  /** A unit of -1 is `SoftI2C`. On an RP2040 each hardware unit has its own pins. */
  openI2c(unit: number, scl: number, sda: number, hz: number): void {
    const fits = (pin: number, role: number): boolean => (pin & 1) === role && ((pin >> 1) & 1) === unit;
    if (unit >= 0 && this.platform === 'rp2' && !(fits(scl, 1) && fits(sda, 0)))
      throw new PythonError('ValueError: bad SCL pin');
    this.#i2c = new I2cMaster(this.#bench, this.#circuit, hz, this.checkPin(scl), this.checkPin(sda));
    this.#soft = unit < 0;
  }

  openSpi(unit: number, sck: number, mosi: number, hz: number): void {
    const fits = (pin: number, role: number): boolean => (pin & 3) === role && ((pin >> 3) & 1) === unit;
    if (this.platform === 'rp2' ? !(fits(sck, 2) && fits(mosi, 3)) : unit === 0)
      throw new PythonError('ValueError: bad SCK pin');
    this.#spi = new SpiMaster(this.#bench, this.#circuit, this.checkPin(sck), this.checkPin(mosi));
    this.#spiHz = hz;
  }

  /** Returns the number of ACKs, or a negative errno. */
  writeTo(address: number, bytes: Uint8Array): number {
    const i2c = this.#need(this.#i2c);
    this.#bench.advance(CALL_NS / 10, CALL_NS);
    if (i2c.jammed) return -ETIMEDOUT;
    i2c.start();
    const answered = i2c.write(address << 1);
    const refused = answered ? bytes.findIndex((byte) => !i2c.write(byte)) : 0;
    i2c.stop();
    if (!answered) return this.platform === 'rp2' && !this.#soft ? -EIO : -ENODEV;
    return refused < 0 ? bytes.length : refused;
  }

  /** The bus for `start`, `write` and `stop`, which only `SoftI2C` has. */
  get rawI2c(): I2cMaster {
    if (!this.#soft) throw new PythonError('OSError: I2C operation not supported');
    return this.#need(this.#i2c);
  }

  writeSpi(bytes: Uint8Array): void {
    this.#bench.advance(CALL_NS / 10, CALL_NS);
    for (const byte of bytes) this.#need(this.#spi).write(byte, this.#spiHz);
  }

  #need<T>(bus: T | undefined): T {
    if (!bus) throw new PythonError("NameError: name 'bus' isn't defined");
    return bus;
  }
}
