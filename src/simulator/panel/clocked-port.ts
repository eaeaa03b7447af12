import type { Bench } from '../bench.js';
import type { Receiver } from './receiver.js';
import type { ModuleSpec } from './modules.js';

/** Decodes the write-only buses: 3- and 4-wire SPI, 8080 and 6800. A chip select that is not wired is tied low. */
export class ClockedPort {
  readonly #bench: Bench;
  readonly #receiver: Receiver;
  readonly #wires: Record<string, number>;
  readonly #bus: string;
  readonly #spec: ModuleSpec;
  readonly #serial: boolean;
  #word = 0;
  #bits = 0;
  #selectedAt = -Infinity;
  #latchedAt = -Infinity;
  #strobedAt = -Infinity;
  #dcAt = -Infinity;
  #dataAt = -Infinity;

  constructor(bench: Bench, receiver: Receiver, wires: Record<string, number>, bus: string, spec: ModuleSpec) {
    this.#bench = bench;
    this.#receiver = receiver;
    this.#wires = wires;
    this.#bus = bus;
    this.#spec = spec;
    this.#serial = bus.startsWith('spi');
  }

  reset(): void {
    this.#bits = 0;
  }

  change(lines: number, changed: number): void {
    if (!this.#receiver.awake) return;
    const { cs, dc, data } = this.#wires;
    const bench = this.#bench;
    const slow = this.#serial && this.#spec.slowControls;
    if (changed & cs && lines & cs) {
      if (this.#bits > 0) bench.report('partial-byte', 'CS rose in the middle of a word.');
      if (slow) bench.atLeast(this.#latchedAt, 60, 'spi-timing', "CS's hold time");
      this.#bits = 0;
    } else if (changed & cs) {
      this.#selectedAt = bench.ns;
      this.#receiver.begin();
    }
    if (changed & dc) {
      if (slow) bench.atLeast(this.#latchedAt, 150, 'spi-timing', "D/C's hold time");
      this.#dcAt = bench.ns;
    }
    if (changed & data) this.#dataAt = bench.ns;
    if (lines & cs) return;
    if (!this.#serial) this.#strobe(lines, changed);
    else if (changed & lines & this.#wires.sck) this.#shift(lines);
  }

  #shift(lines: number): void {
    const bench = this.#bench;
    const { slowControls, spiHz = 0 } = this.#spec;
    bench.atLeast(this.#latchedAt, 1e9 / spiHz, 'clock-too-fast', 'The SPI clock period');
    if (slowControls) bench.atLeast(this.#selectedAt, 120, 'spi-timing', "CS's set-up time");
    this.#latchedAt = bench.ns;
    this.#word = ((this.#word << 1) | (lines & this.#wires.mosi ? 1 : 0)) & 0x1ff;
    const threeWire = this.#bus === 'spi3';
    if (++this.#bits < (threeWire ? 9 : 8)) return;
    this.#bits = 0;
    if (slowControls) bench.atLeast(this.#dcAt, 150, 'spi-timing', "D/C's set-up time");
    this.#receiver.byte(this.#word & 0xff, (threeWire ? this.#word & 0x100 : lines & this.#wires.dc) !== 0);
  }

  #strobe(lines: number, changed: number): void {
    const bench = this.#bench;
    const { wr, rd, dc, data } = this.#wires;
    const intel = this.#bus === '8080';
    const strobe = intel ? wr : rd;
    if (!(changed & strobe)) return;
    bench.atLeast(this.#strobedAt, 60, 'parallel-timing', 'A strobe level');
    this.#strobedAt = bench.ns;
    // An 8080 latches as WR# rises, and a 6800 as E falls.
    if (((lines & strobe) !== 0) !== intel) return;
    if (intel ? !(lines & rd) : lines & wr)
      return bench.report('parallel-read', 'The bus was strobed while set to read.');
    bench.atLeast(this.#latchedAt, this.#spec.parallelNs ?? 300, 'clock-too-fast', 'The write cycle');
    bench.atLeast(this.#dataAt, 40, 'parallel-timing', "The data's set-up time");
    this.#latchedAt = bench.ns;
    this.#receiver.byte((lines & data) / (data & -data), (lines & dc) !== 0);
  }
}
