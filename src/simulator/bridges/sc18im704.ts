import { hex, type Bench } from '../bench.js';
import type { Circuit } from '../circuit.js';
import type { SerialModel } from '../host/serial-port.js';
import { I2cMaster } from './masters.js';

type Firmware = Generator<void, void, number>;

const STOP = 0x50;
const CLEARS_AFTER_MS = 655;
/** The real size is unconfirmed. Zephyr sends 255 payload bytes unpaced. */
const BUFFER = 259;

/** An SC18IM704 behind a USB UART. Its first wires are GPIO0 to GPIO7. */
export class Sc18im704 implements SerialModel {
  readonly vendorId: number;
  readonly productId: number;
  readonly output: number[] = [];
  baudRate = 9600;
  flush = (): void => {};
  readonly #bench: Bench;
  readonly #circuit: Circuit;
  readonly #i2c: I2cMaster;
  #registers: number[] = [];
  #firmware!: Firmware;
  #lastAt = 0;
  #unanswered = 0;

  constructor(bench: Bench, circuit: Circuit, [vendorId, productId]: readonly number[]) {
    this.vendorId = vendorId;
    this.productId = productId;
    this.#bench = bench;
    this.#circuit = circuit;
    this.#i2c = new I2cMaster(bench, circuit, 99_000);
  }

  restart(): void {
    this.#registers = [0xf0, 0x02, 0x55, 0x55, 0xff, 0x00, 0x26, 0x13, 0x00, 0x66, 0xf0];
    this.#i2c.active = false;
    this.#circuit.release(-1);
    this.#applyRegisters();
    this.#clear();
    this.output.push(0x4f, 0x4b);
    this.flush();
  }

  interrupt(): void {
    this.receive(Uint8Array.of(0x53, 0x78, 200, 0x40), () => true);
  }

  receive(bytes: Uint8Array, arrive: () => boolean): void {
    if (performance.now() - this.#lastAt > CLEARS_AFTER_MS) this.#clear();
    this.#lastAt = performance.now();
    for (const byte of bytes) {
      if (!arrive()) continue;
      if (++this.#unanswered > BUFFER + 3)
        this.#bench.report('overrun', 'More than one message was sent without waiting for a reply.');
      else this.#firmware.next(byte);
    }
    if (this.output.length > 0) this.#unanswered = 0;
  }

  #clear(): void {
    this.#unanswered = 0;
    this.#firmware = this.#main();
    this.#firmware.next();
  }

  *#main(): Firmware {
    for (;;) {
      const key = String.fromCharCode(yield);
      if (key === 'S') yield* this.#transfer();
      else if (key === 'R') for (let at = yield; at !== STOP; at = yield) this.output.push(this.#registers[at] ?? 0);
      else if (key === 'W') for (let at = yield; at !== STOP; at = yield) this.#registers[at] = yield;
      else if (key === 'O') this.#registers[4] = yield;
      else if (key === 'I') this.output.push(this.#circuit.lines & 0xff);
      else if (key === 'V') this.output.push(...Array.from('SC18IM704 1.0.1\0', (char) => char.charCodeAt(0)));
      else if (key !== 'P') this.#bench.report('stray-command', `The byte ${hex(key.charCodeAt(0))} is no command.`);
      this.#applyRegisters();
    }
  }

  *#transfer(): Firmware {
    const i2c = this.#i2c;
    const bytes = [yield];
    const reading = (bytes[0] & 1) === 1;
    const count = yield;
    for (let left = reading ? 0 : count; left > 0; left--) bytes.push(yield);
    if (reading && count !== 1) this.#bench.report('long-read', 'Only a read of one byte is modelled.');
    if ((yield) !== STOP) this.#bench.report('missing-stop', 'An I2C transfer did not end with P.');
    if (i2c.jammed) return void (this.#registers[10] = 0xf8);
    i2c.start();
    const refused = bytes.findIndex((byte) => !i2c.write(byte));
    // What the chip sends after a NAK is unconfirmed. Here it sends nothing.
    if (reading && refused < 0) this.output.push(i2c.read());
    i2c.stop();
    this.#registers[10] = refused < 0 ? 0xf0 : refused === 0 ? 0xf1 : 0xf2;
  }

  #applyRegisters(): void {
    const word = (low: number): number => this.#registers[low] | (this.#registers[low + 1] << 8);
    if (word(7) < 5) this.#bench.report('bad-argument', 'The I2C divider must be 5 or more.');
    this.baudRate = 7_372_800 / (16 + word(0));
    this.#i2c.hz = 15e6 / 8 / Math.max(5, word(7));
    for (let pin = 0; pin < 8; pin++) {
      const mode = (word(2) >> (2 * pin)) & 3;
      const high = (this.#registers[4] >> pin) & 1;
      if (mode === 2 || (mode === 3 && !high)) this.#circuit.set(1 << pin, high);
      else this.#circuit.release(1 << pin);
    }
  }
}
