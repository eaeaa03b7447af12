import { hex, type Bench } from '../bench.js';
import type { Circuit } from '../circuit.js';
import type { SerialModel } from '../host/serial-port.js';
import { I2cMaster, SpiMaster } from './masters.js';

/** Firmware as a coroutine, where `yield` reads a byte. */
type Firmware = Generator<void, void, number>;

abstract class Excamera implements SerialModel {
  readonly vendorId = 0x0403;
  readonly productId = 0x6015;
  abstract readonly baudRate: number;
  abstract readonly streams: boolean;
  readonly output: number[] = [];
  flush = (): void => {};
  protected readonly bench: Bench;
  protected readonly circuit: Circuit;
  #firmware!: Firmware;
  /** Bytes that arrive while the last reply is going out, at the worst. */
  #bytesToLose = 0;

  constructor(bench: Bench, circuit: Circuit) {
    this.bench = bench;
    this.circuit = circuit;
  }

  restart(): void {
    this.circuit.release(-1);
    this.#firmware = this.#main();
    this.#firmware.next();
  }

  interrupt(): void {
    for (const byte of [0xc0 + 63, 1, 2, 3]) this.#firmware.next(byte);
  }

  receive(bytes: Uint8Array, arrive: () => boolean): void {
    for (const byte of bytes) {
      if (!arrive()) continue;
      // There is one receive register, and sending a reply empties it.
      const waiting = this.output.length;
      if (waiting > 0 && (!this.streams || this.#bytesToLose-- > 0)) {
        if (byte !== 0x40) this.bench.report('pipelined', 'A byte was sent while a reply was due, and was lost.');
        continue;
      }
      this.#firmware.next(byte);
      this.#bytesToLose = this.output.length > waiting ? this.output.length - waiting + 1 : 0;
    }
  }

  protected status(text: string): void {
    this.output.push(...Array.from(`[${text.padEnd(78)}]`, (char) => char.charCodeAt(0)));
  }

  protected stray(byte: number): void {
    this.bench.report('stray-command', `The byte ${hex(byte)} ran as a command.`);
  }

  protected abstract command(byte: number): Firmware;

  *#main(): Firmware {
    for (;;) {
      const byte = yield;
      if (byte === 0x65) this.output.push(yield);
      else if (byte !== 0x40) yield* this.command(byte);
    }
  }
}

export class SpiDriver extends Excamera {
  readonly baudRate = 460_800;
  readonly streams = true;
  readonly #spi = new SpiMaster(this.bench, this.circuit);
  #crc = 0xffff;

  protected *command(byte: number): Firmware {
    const { circuit } = this;
    const key = String.fromCharCode(byte);
    const level = (name: string): number => Number((circuit.lines & circuit.wire(name)) !== 0);
    if (byte >= 0x80) {
      for (let left = byte & 0x3f; left >= 0; left--) this.#send(yield);
      if (byte < 0xc0) this.output.push(...new Array<number>((byte & 0x3f) + 1).fill(0xff));
    } else if (key === 's' || key === 'u') circuit.set(circuit.wire('CS'), key === 'u');
    else if (key === 'a' || key === 'b') circuit.set(circuit.wire(key.toUpperCase()), (yield) & 1);
    else if (key === 'x') circuit.release(-1);
    else if (key === '?')
      this.status(
        `spidriver1 SIM00001 000000001 5.000 000 25.0 ${level('A')} ${level('B')} ${level('CS')} ${this.#crc.toString(16)}`,
      );
    else this.stray(byte);
  }

  /** An SPI byte ends before the next UART byte has arrived, so it adds no time. */
  #send(byte: number): void {
    this.#spi.write(byte, 500_000, 0);
    this.#crc ^= byte << 8;
    for (let bit = 0; bit < 8; bit++) this.#crc = ((this.#crc << 1) ^ (this.#crc & 0x8000 ? 0x1021 : 0)) & 0xffff;
  }
}

export class I2cDriver extends Excamera {
  readonly baudRate = 1_000_000;
  /** Its bus is slower than its line, so bytes would be lost whatever the padding. */
  readonly streams = false;
  readonly #i2c = new I2cMaster(this.bench, this.circuit, 100_000);
  #pullUps = 0x24;
  #reading = false;

  override restart(): void {
    this.#i2c.hz = 100_000;
    this.#i2c.active = false;
    this.#pullUps = 0x24;
    super.restart();
  }

  protected *command(byte: number): Firmware {
    const i2c = this.#i2c;
    const key = String.fromCharCode(byte);
    if (byte >= 0xc0) {
      const bytes: number[] = [];
      while (bytes.length <= byte - 0xc0) bytes.push(yield);
      // It goes on after a NAK, and reports only the last byte.
      this.output.push(0x30 + Number(i2c.active && bytes.map((value) => i2c.write(value)).at(-1)));
    } else if (key === 's') {
      const address = yield;
      if (i2c.jammed) return void this.output.push(0x32);
      i2c.start();
      this.#reading = (address & 1) === 1;
      this.output.push(0x30 + Number(i2c.write(address)));
    } else if (byte === 0x80 && i2c.active && this.#reading) {
      this.output.push(i2c.read());
    } else if (key === 'p') {
      if (i2c.active) i2c.stop();
    } else if (key === 'x') {
      for (let pulse = 0; pulse < 10; pulse++) i2c.clock(true);
      i2c.stop();
      this.output.push(0x31 + 2 * Number(i2c.sdaHigh));
    } else if (key === '1' || key === '4') i2c.hz = Number(key) * 100_000;
    else if (key === 'u') this.#pullUps = yield;
    else if (key === '?')
      this.status(
        `i2cdriver1 SIM00001 000000001 5.000 000 25.0 I ${Number(i2c.sdaHigh)} 1 ${i2c.hz / 1000} ${hex(this.#pullUps)} ffff`,
      );
    else if (byte >= 0x80 || '_bcmdarvwfiJ'.includes(key)) yield* this.#unwanted(byte, key);
  }

  /** Live commands that pixel data can set off. */
  *#unwanted(byte: number, key: string): Firmware {
    this.stray(byte);
    if (key === '_') this.#i2c.hz = 100_000;
    if (key === 'b') while ((yield) !== 0x40);
    if (key === 'd') this.output.push(...new Array<number>(112).fill(0x30));
    if (byte >= 0x80) this.output.push(...new Array<number>(byte - 0x7f).fill(0xff));
  }
}
