// Bridges that are told whole bytes still reach the panel edge by edge, through these.
import type { Bench } from '../bench.js';
import type { Circuit } from '../circuit.js';

export class I2cMaster {
  hz: number;
  /** Between a START and a STOP. */
  active = false;
  readonly #bench: Bench;
  readonly #circuit: Circuit;
  readonly #scl: number;
  readonly #sda: number;

  constructor(bench: Bench, circuit: Circuit, hz: number, scl = 'SCL', sda = 'SDA') {
    this.#bench = bench;
    this.#circuit = circuit;
    this.hz = hz;
    this.#scl = circuit.wire(scl);
    this.#sda = circuit.wire(sda);
  }

  get sdaHigh(): boolean {
    return (this.#circuit.lines & this.#sda) !== 0;
  }

  /** Whether something holds SDA low while the bus should be free. */
  get jammed(): boolean {
    return !this.active && !this.sdaHigh;
  }

  start(): void {
    if (this.active) {
      this.#step(this.#sda, true, 0.52);
      this.#step(this.#scl, true, 0.48);
    }
    this.#step(this.#sda, false, 0.48);
    this.#step(this.#scl, false, 0);
    this.active = true;
  }

  /** Says whether the byte was acknowledged. */
  write(byte: number): boolean {
    for (let bit = 7; bit >= 0; bit--) this.clock(((byte >> bit) & 1) === 1);
    return !this.clock(true);
  }

  /** Reads a last byte, which is not acknowledged. */
  read(): number {
    let byte = 0;
    for (let bit = 0; bit < 8; bit++) byte = (byte << 1) | Number(this.clock(true));
    this.clock(true);
    return byte;
  }

  /** One clock pulse. Returns SDA while the clock was high. */
  clock(bit: boolean): boolean {
    this.#step(this.#scl, false, 0.26);
    this.#step(this.#sda, bit, 0.26);
    this.#step(this.#scl, true, 0.48);
    const level = this.sdaHigh;
    this.#step(this.#scl, false, 0);
    return level;
  }

  stop(): void {
    this.#step(this.#scl, false, 0.26);
    this.#step(this.#sda, false, 0.26);
    this.#step(this.#scl, true, 0.48);
    this.#step(this.#sda, true, 0.52);
    this.active = false;
  }

  #step(wire: number, high: boolean, periods: number): void {
    if (high) this.#circuit.release(wire);
    else this.#circuit.set(wire, false);
    this.#bench.advance((periods * 1e9) / this.hz);
  }
}

/** Mode 0. */
export class SpiMaster {
  readonly #bench: Bench;
  readonly #circuit: Circuit;
  readonly #sck: number;
  readonly #mosi: number;

  constructor(bench: Bench, circuit: Circuit, sck = 'SCK', mosi = 'MOSI') {
    this.#bench = bench;
    this.#circuit = circuit;
    this.#sck = circuit.wire(sck);
    this.#mosi = circuit.wire(mosi);
  }

  /** `costNs` is the time charged for the byte, where that is not eight clocks. */
  write(byte: number, hz: number, costNs = 8e9 / hz, lowBitFirst = false): void {
    const half = 5e8 / hz;
    for (let i = 0; i < 8; i++) {
      this.#circuit.set(this.#mosi, (byte >> (lowBitFirst ? i : 7 - i)) & 1);
      this.#bench.advance(half, 0);
      this.#circuit.set(this.#sck, true);
      this.#bench.advance(half, 0);
      this.#circuit.set(this.#sck, false);
    }
    this.#bench.advance(0, costNs);
  }
}
