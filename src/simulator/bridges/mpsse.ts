import { hex, type Bench } from '../bench.js';
import type { Circuit } from '../circuit.js';
import type { UsbInterfaceModel } from '../host/usb-device.js';

const CLOCK = 0b001;
const DATA_OUT = 0b010;
const DATA_IN = 0b100;
const UART_OUTPUTS = 0b10101;
const STATUS = [0x32, 0x60];
const ARGUMENTS: Record<number, number> = { 0x80: 2, 0x82: 2, 0x86: 2, 0x8e: 1, 0x8f: 2, 0x9c: 2, 0x9d: 2, 0x9e: 2 };
const WAITS = [0x88, 0x89, 0x94, 0x95, 0x9c, 0x9d];
/** What a pin command costs. */
const PIN_COST_NS = 650;

interface MpsseSpec {
  fifo: number;
  packetSize: number;
  openDrain: boolean;
  highByte: boolean;
  /** How long a pin command lasts, for timing checks. */
  pinNs: number;
}

/** One MPSSE channel, with both FIFOs. Its wires are AD0-7 and then AC0-7. */
export class MpsseChannel implements UsbInterfaceModel {
  readonly number: number;
  readonly endpointIn: number;
  readonly endpointOut: number;
  readonly packetSize: number;
  readonly replies: Uint8Array[] = [];
  idleMs = 16;
  /** AD1 is tied to AD2, for I2C. */
  tied = false;
  readonly #bench: Bench;
  readonly #circuit: Circuit;
  readonly #spec: MpsseSpec;
  #enabled = false;
  #commands: number[] = [];
  #results: number[] = [];
  #flushing = false;
  #command: number[] = [];
  /** Bytes that a shift command still expects. */
  #streaming = 0;
  #levels = 0;
  #outputs = 0;
  #openDrain = 0;
  #divisor = 0;
  #divideBy5 = true;
  #threePhase = false;
  #loopback = false;
  #adaptive = false;

  constructor(bench: Bench, circuit: Circuit, number: number, spec: MpsseSpec) {
    this.#bench = bench;
    this.#circuit = circuit;
    this.#spec = spec;
    this.number = number;
    this.endpointIn = 1 + 2 * number;
    this.endpointOut = 2 + 2 * number;
    this.packetSize = spec.packetSize;
  }

  restart(): void {
    this.setMode(false);
    this.purge(true, true);
    this.#divideBy5 = true;
    this.#threePhase = false;
    this.#loopback = false;
    this.#adaptive = false;
    this.#divisor = this.#openDrain = 0;
    this.idleMs = 16;
  }

  /** Clock modes outlive this, as they do an earlier program. */
  setMode(mpsse: boolean): void {
    this.#enabled = mpsse;
    this.#command = [];
    this.#streaming = 0;
    this.#outputs = 0;
    this.#apply();
  }

  purge(commands: boolean, results: boolean): void {
    if (commands) this.#commands = [];
    if (results) {
      this.#results.length = 0;
      this.replies.length = 0;
    }
  }

  interrupt(): void {
    this.#enabled = true;
    this.#divideBy5 = true;
    this.#loopback = true;
    this.#adaptive = true;
    this.#threePhase = !this.#threePhase;
    this.#openDrain = this.#spec.openDrain ? 0xff : 0;
    this.#results.push(0x01, 0xfa, 0x00);
    this.#command = [0x11, 0xff, 0x0f];
    this.#streaming = 0x1000;
  }

  accept(packet: Uint8Array): boolean {
    if (!this.#enabled) {
      this.#bench.report('not-in-mpsse', 'Opcodes were sent outside MPSSE mode, so they left as UART data.');
      return true;
    }
    if (this.#commands.length + packet.length > this.#spec.fifo) return false;
    for (const byte of packet) this.#commands.push(byte);
    this.#run();
    return true;
  }

  /** A full packet leaves at once, and a partial one on opcode 87 or when the latency timer runs out. */
  poll(idle: boolean): void {
    const room = this.packetSize - STATUS.length;
    if (this.#results.length < room && !this.#flushing && !idle) return;
    if (idle && this.#results.length > 0) this.#bench.advance(0, this.idleMs * 1e6);
    if (this.#results.length < room) this.#flushing = false;
    this.replies.push(Uint8Array.from([...STATUS, ...this.#results.splice(0, room)]));
    this.#run();
  }

  /** The engine stops while its reply FIFO is full. */
  #run(): void {
    let used = 0;
    while (used < this.#commands.length && this.#results.length < this.#spec.fifo) this.#feed(this.#commands[used++]);
    this.#commands.splice(0, used);
  }

  #feed(byte: number): void {
    const command = this.#command;
    if (this.#streaming > 0) {
      this.#shift(command[0], byte, 8);
      if (--this.#streaming === 0) command.length = 0;
      return;
    }
    command.push(byte);
    const [opcode, low, high] = command;
    const shifts = opcode < 0x40 && (opcode & 0x30) !== 0;
    const known = opcode !== 0x9e || this.#spec.openDrain;
    const count = shifts ? ((opcode & 0x12) === 0x02 ? 1 : 2) : known ? (ARGUMENTS[opcode] ?? 0) : 0;
    if (command.length <= count) return;
    if (shifts && (opcode & 0x12) === 0x10) return void (this.#streaming = (low | (high << 8)) + 1);
    command.length = 0;
    if (!shifts) this.#execute(opcode, low, high);
    else if (opcode & 0x02) this.#shift(opcode, high ?? 0, (low & 7) + 1);
    else for (let left = low | (high << 8); left >= 0; left--) this.#shift(opcode, 0, 8);
  }

  #execute(opcode: number, low: number, high: number): void {
    const bench = this.#bench;
    if (opcode === 0x80 || opcode === 0x82) {
      if (opcode === 0x82 && !this.#spec.highByte) return bench.report('no-high-byte', 'The FT4232H has no AC pins.');
      const shift = opcode === 0x80 ? 0 : 8;
      this.#levels = (this.#levels & ~(0xff << shift)) | (low << shift);
      this.#outputs = (this.#outputs & ~(0xff << shift)) | (high << shift);
      this.#apply();
      bench.advance(this.#spec.pinNs, PIN_COST_NS);
    } else if (opcode === 0x81 || opcode === 0x83) {
      const lines = (this.#circuit.lines & ~DATA_IN) | (this.#input() ? DATA_IN : 0);
      this.#results.push((lines >> (opcode === 0x81 ? 0 : 8)) & 0xff);
    } else if (opcode === 0x84 || opcode === 0x85) this.#loopback = opcode === 0x84;
    else if (opcode === 0x86) this.#divisor = low | (high << 8);
    else if (opcode === 0x87) this.#flushing = true;
    else if (opcode === 0x8a || opcode === 0x8b) this.#divideBy5 = opcode === 0x8b;
    else if (opcode === 0x8c || opcode === 0x8d) this.#threePhase = opcode === 0x8c;
    else if (opcode === 0x8e) this.#shift(0, 0, (low & 7) + 1);
    else if (opcode === 0x8f) for (let left = low | (high << 8); left >= 0; left--) this.#shift(0, 0, 8);
    else if (opcode === 0x96 || opcode === 0x97) this.#adaptive = opcode === 0x96;
    else if (opcode === 0x9e && this.#spec.openDrain) this.#openDrain = low | (high << 8);
    else if (WAITS.includes(opcode))
      bench.report('blocking-opcode', `Opcode ${hex(opcode)} can block the engine for good.`);
    else {
      // AA and AB are sent on purpose, to find the start of the replies.
      if (opcode !== 0xaa && opcode !== 0xab) bench.report('bad-opcode', `This chip has no opcode ${hex(opcode)}.`);
      this.#results.push(0xfa, opcode);
    }
  }

  #shift(opcode: number, byte: number, bits: number): void {
    const bench = this.#bench;
    const writes = (opcode & 0x10) !== 0;
    if (writes && (opcode & 1) === (this.#levels & CLOCK))
      bench.report('clock-idle', `Opcode ${hex(opcode)} does not suit the clock's idle level.`);
    if (this.tied && !this.#threePhase) bench.report('two-phase-i2c', 'I2C needs 3-phase clocking.');
    if (this.#adaptive) return bench.report('adaptive-clock', 'Adaptive clocking is on, so the engine waits for AD7.');
    const phase = ((1 + this.#divisor) * (this.#divideBy5 ? 5 : 1) * 1000) / 60;
    // Bits that are not read keep whatever the shift register held.
    let read = 0x5a;
    for (let i = 0; i < bits; i++) {
      if (writes) {
        this.#levels = (byte >> (opcode & 0x08 ? i : 7 - i)) & 1 ? this.#levels | DATA_OUT : this.#levels & ~DATA_OUT;
        this.#apply();
      }
      bench.advance(phase);
      this.#levels ^= CLOCK;
      this.#apply();
      if (opcode & 0x20) read = (read << 1) | Number(this.#loopback ? (this.#levels & DATA_OUT) !== 0 : this.#input());
      bench.advance(phase);
      this.#levels ^= CLOCK;
      this.#apply();
      if (this.#threePhase) bench.advance(phase);
    }
    if (opcode & 0x20) this.#results.push(read & 0xff);
  }

  #input(): boolean {
    return (this.#circuit.lines & (this.tied ? DATA_OUT : DATA_IN)) !== 0;
  }

  #apply(): void {
    // Outside MPSSE mode the chip is a UART, whose TxD, RTS and DTR idle high.
    if (!this.#enabled) return this.#circuit.drive(UART_OUTPUTS, UART_OUTPUTS);
    this.#circuit.drive(this.#levels, this.#outputs & ~(this.#openDrain & this.#levels));
  }
}
