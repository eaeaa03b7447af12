import { hex, type Bench } from '../bench.js';
import type { Circuit } from '../circuit.js';
import type { UsbInterfaceModel, UsbModel } from '../host/usb-device.js';
import { I2cMaster, SpiMaster } from './masters.js';

const RATES = [20_000, 100_000, 400_000, 750_000, 50_000, 200_000, 1_000_000];

/** By the argument of E1. */
const BASE_CLOCKS: Record<number, number> = { 1: 28e6, 3: 48e6, 4: 60e6, 5: 72e6 };

/**
 * A CH347T in mode 1, or a CH347F. Its first wires are GPIO0 to GPIO7. On the T, 2 and 5 are also CS0 and CS1, and on the
 * F those are the next two wires.
 */
export class Ch347 implements UsbModel, UsbInterfaceModel {
  readonly vendorId = 0x1a86;
  readonly productId: number;
  readonly versionMajor = 4;
  readonly interfaces = [this];
  readonly number: number;
  readonly endpointIn = 6;
  readonly endpointOut = 6;
  readonly packetSize = 512;
  readonly replies: Uint8Array[] = [];
  readonly transferNs = 125_000;
  readonly replyNs = 125_000;
  readonly #bench: Bench;
  readonly #circuit: Circuit;
  readonly #modelF: boolean;
  readonly #firmware: number;
  readonly #i2c: I2cMaster;
  readonly #spi: SpiMaster;
  #settings: Uint8Array | undefined;
  /** The start of a command that is longer than a packet. */
  #partial: number[] = [];
  #baseClock = 60e6;
  #i2cEnabled = false;
  #cs1Enabled = false;

  constructor(bench: Bench, circuit: Circuit, modelF: boolean, firmware: number) {
    this.productId = modelF ? 0x55de : 0x55db;
    this.number = modelF ? 4 : 2;
    this.#bench = bench;
    this.#circuit = circuit;
    this.#modelF = modelF;
    this.#firmware = firmware;
    this.#i2c = new I2cMaster(bench, circuit, RATES[1]);
    this.#spi = new SpiMaster(bench, circuit);
  }

  restart(): void {
    this.replies.length = 0;
    this.#settings = undefined;
    this.#partial = [];
    this.#baseClock = 60e6;
    this.#i2cEnabled = !this.#modelF;
    this.#cs1Enabled = !this.#modelF;
    this.#i2c.hz = RATES[1];
    this.#i2c.active = false;
    this.#circuit.release(-1);
  }

  interrupt(): void {
    this.#i2c.start();
    this.#reply(0xc4, [0]);
    if (this.#recent) this.#baseClock = 72e6;
  }

  control(): boolean {
    return false;
  }

  accept(last: Uint8Array): boolean {
    const bench = this.#bench;
    if (this.replies.length > 0) bench.report('unread-reply', 'A command was sent while a reply was unread.');
    const packet = Uint8Array.from([...this.#partial.splice(0), ...last]);
    const payload = packet.slice(3);
    const length = packet[1] | (packet[2] << 8);
    if (packet[0] === 0xaa) this.#i2cStream(packet);
    else if (length > payload.length && last.length === this.packetSize) this.#partial = [...packet];
    else if (length !== payload.length)
      bench.report('wrong-length', `Command ${hex(packet[0])} had the wrong length field.`);
    else this.#command(packet[0], payload);
    return true;
  }

  /** WCH's driver uses E1 and long transfers only on these. */
  get #recent(): boolean {
    return this.#modelF || this.#firmware >= 0x0341;
  }

  #reply(command: number, payload: Iterable<number>): void {
    const bytes = [...payload];
    const reply = Uint8Array.from([command, bytes.length & 0xff, bytes.length >> 8, ...bytes]);
    for (let at = 0; at < reply.length; at += this.packetSize)
      this.replies.push(reply.subarray(at, at + this.packetSize));
  }

  #command(command: number, payload: Uint8Array): void {
    const circuit = this.#circuit;
    if (command === 0xca) {
      const version = [this.#firmware & 0xff, this.#firmware >> 8, 0, 0];
      return this.#reply(command, payload[0] ? (this.#settings ?? new Uint8Array(26)) : version);
    }
    if (command === 0xc1) {
      const [first, second] = this.#modelF ? [8, 9] : [2, 5];
      if (payload[0]) circuit.set(1 << first, payload[0] & 0x40);
      if (payload[5] && !this.#cs1Enabled) this.#bench.report('pins-disabled', 'A CH347F needs E2 before CS1.');
      else if (payload[5]) circuit.set(1 << second, payload[5] & 0x40);
      return;
    }
    if (command === 0xc2) {
      this.#spiWrite(payload, this.#recent ? 4093 : 507);
      return this.#reply(command, payload.fill(0xff));
    }
    if (command === 0xcc) {
      // No source shows that the reply has the new levels, so it has the old ones.
      const { lines } = circuit;
      payload.forEach((state, pin) =>
        state >= 0xf0 ? circuit.set(1 << pin, state & 0x08) : state && circuit.release(1 << pin),
      );
      return this.#reply(
        command,
        payload.map((_, pin) => (((circuit.outputs >> pin) & 1) << 7) | (((lines >> pin) & 1) << 6)),
      );
    }
    if (command === 0xc0) this.#settings = payload;
    else if (command === 0xc4) this.#spiWrite(payload, 507);
    else if (command === 0xe1 && this.#recent && payload[0] in BASE_CLOCKS) this.#baseClock = BASE_CLOCKS[payload[0]];
    else if (command === 0xe2) {
      this.#cs1Enabled ||= payload[0] === 0x81;
      this.#i2cEnabled ||= payload[2] === 0x81 && payload[3] === 0x81;
    } else return this.#bench.report('unknown-command', `The CH347 has no command ${hex(command)}.`);
    this.#reply(command, [0]);
  }

  #spiWrite(bytes: Uint8Array, longest: number): void {
    const bench = this.#bench;
    // Offsets count from the command byte, three before the payload.
    const at = (offset: number): number => this.#settings?.[offset - 3] ?? 0;
    if (at(5) !== 0x04 || at(6) !== 0x01 || at(14) !== 0x02 || at(19) !== 0x07)
      return bench.report('spi-unconfigured', 'SPI was used before it was configured.');
    if (at(9) || at(11)) return bench.report('spi-mode', 'Panels need SPI mode 0.');
    if (bytes.length > longest) return bench.report('write-too-long', `An SPI write was longer than ${longest} bytes.`);
    const hz = this.#baseClock / 2 ** (at(15) >> 3);
    for (const byte of bytes) this.#spi.write(byte, hz, undefined, at(17) === 0x80);
  }

  #i2cStream(packet: Uint8Array): void {
    const bench = this.#bench;
    if (!this.#i2cEnabled) return bench.report('pins-disabled', 'A CH347F needs E2 before I2C.');
    const acks: number[] = [];
    let addressing = false;
    for (let at = 1; at < packet.length && packet[at] !== 0x00;) {
      const code = packet[at++];
      if (code === 0x74) this.#i2c.start();
      else if (code === 0x75) this.#i2c.stop();
      else if (code >= 0x60 && code <= 0x66) this.#i2c.hz = RATES[code - 0x60];
      else if (code === 0xc0) acks.push(this.#i2c.read());
      else if (code <= 0x80 || code >= 0xc0)
        bench.report('unknown-command', `The I2C code ${hex(code)} is unknown, or unsafe on this chip.`);
      else if (at + code - 0x80 > packet.length)
        return bench.report('count-past-packet', 'An I2C write ran past its packet.');
      else {
        for (const end = at + code - 0x80; at < end; addressing = false) {
          acks.push(Number(this.#i2c.write(packet[at++])));
          // A CH347F drops the rest of the packet.
          if (addressing && this.#modelF && !acks.at(-1)) at = packet.length;
        }
      }
      addressing = code === 0x74;
    }
    if (acks.length > 0) this.replies.push(Uint8Array.from(acks));
  }
}
