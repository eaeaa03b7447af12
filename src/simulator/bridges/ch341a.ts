import { hex, type Bench } from '../bench.js';
import type { Circuit } from '../circuit.js';
import type { UsbInterfaceModel, UsbModel } from '../host/usb-device.js';
import { I2cMaster, SpiMaster } from './masters.js';

const RATES = [20_000, 100_000, 400_000, 750_000];
const SCK = 1 << 3;
const MOSI = 1 << 5;
const MOST_UNREAD = 4;

/** A CH341A in I2C and SPI mode. Its first wires are D0 to D7. */
export class Ch341a implements UsbModel, UsbInterfaceModel {
  readonly vendorId = 0x1a86;
  readonly productId: number;
  readonly versionMajor = 3;
  readonly interfaces = [this];
  readonly number = 0;
  readonly endpointIn = 2;
  readonly endpointOut = 2;
  readonly packetSize = 32;
  readonly replies: Uint8Array[] = [];
  /** A full-speed frame. Replies overlap the transfer. */
  readonly transferNs = 1_000_000;
  readonly replyNs = 0;
  readonly #bench: Bench;
  readonly #circuit: Circuit;
  readonly #i2c: I2cMaster;
  readonly #spi: SpiMaster;
  #levels = 0;
  #outputs = 0;
  #wedged = false;

  constructor(bench: Bench, circuit: Circuit, uart: boolean) {
    this.productId = uart ? 0x5523 : 0x5512;
    this.#bench = bench;
    this.#circuit = circuit;
    this.#i2c = new I2cMaster(bench, circuit, RATES[1]);
    this.#spi = new SpiMaster(bench, circuit, 'D3', 'D5');
  }

  restart(): void {
    this.replies.length = 0;
    this.#levels = 0;
    this.#outputs = 0;
    this.#wedged = false;
    this.#i2c.hz = RATES[1];
    this.#i2c.active = false;
    this.#circuit.release(-1);
  }

  interrupt(): void {
    this.#i2c.start();
    while (this.replies.length < MOST_UNREAD) this.replies.push(new Uint8Array(31).fill(0xff));
  }

  wedge(): void {
    this.#wedged = true;
  }

  control(): boolean {
    return false;
  }

  accept(packet: Uint8Array): boolean {
    if (this.#wedged || this.replies.length >= MOST_UNREAD) return false;
    const reply: number[] = [];
    if (packet[0] === 0xa8) this.#spiStream(packet, reply);
    else if (packet[0] === 0xaa) this.#i2cStream(packet, reply);
    else if (packet[0] === 0xab) this.#pinStream(packet, reply);
    else if (packet[0] === 0xa0) reply.push(this.#circuit.lines & 0xff, 0xef, this.#i2c.sdaHigh ? 0xc0 : 0x40, 0, 0, 0);
    else
      this.#bench.report(
        'unknown-stream',
        `A packet began with ${hex(packet[0])}. Was the one before it 32 bytes long?`,
      );
    if (reply.length > 0) this.replies.push(Uint8Array.from(reply));
    return true;
  }

  #spiStream(packet: Uint8Array, reply: number[]): void {
    const ready = (this.#outputs & (SCK | MOSI)) === (SCK | MOSI) && !(this.#levels & SCK);
    if (!ready) this.#bench.report('spi-pins', 'SPI needs D3 and D5 as outputs, and D3 low.');
    for (const byte of packet.subarray(1)) {
      if (ready) this.#spi.write(byte, 1_700_000, 8300, true);
      reply.push(0xff);
    }
  }

  #i2cStream(packet: Uint8Array, reply: number[]): void {
    const bench = this.#bench;
    for (let at = 1; at < packet.length && packet[at] !== 0x00;) {
      const code = packet[at++];
      if (code === 0x74) this.#i2c.start();
      else if (code === 0x75) this.#i2c.stop();
      else if (code >= 0x60 && code <= 0x63) this.#i2c.hz = RATES[code - 0x60];
      else if (code >= 0x40 && code <= 0x5f) this.#wait(code & 0x0f, code & 0x10 ? 1e6 : 1000);
      else if (code === 0xc0) reply.push(this.#i2c.read());
      else if (code >= 0x80 && code < 0xc0) {
        const count = code - 0x80;
        if (at + (count || 1) > packet.length)
          return bench.report('count-past-packet', 'An I2C write ran past its packet.');
        // Counted writes are silent. The other bits of an ACK reply mean nothing.
        if (count === 0) reply.push(this.#i2c.write(packet[at++]) ? 0x3b : 0xbb);
        for (let i = 0; i < count; i++) this.#i2c.write(packet[at++]);
      } else
        return bench.report(
          'unknown-command',
          `The I2C stream code ${hex(code)} is unknown, or a longer read, which is not modelled.`,
        );
    }
  }

  #pinStream(packet: Uint8Array, reply: number[]): void {
    for (const code of packet.subarray(1)) {
      if (code === 0x20) return;
      if (code >= 0xc0) this.#wait(code & 0x3f, 1000);
      else if (code >= 0x80) this.#levels = code & 0x3f;
      else if (code >= 0x40) this.#outputs = code & 0x3f;
      else reply.push(this.#circuit.lines & 0xff);
      const { value, outputs } = this.#circuit;
      this.#circuit.drive((value & ~0x3f) | this.#levels, (outputs & ~0x3f) | this.#outputs);
      this.#bench.advance(750);
    }
  }

  #wait(count: number, unitNs: number): void {
    if (count === 0) this.#bench.report('zero-delay', 'A delay of 0 lasts about 256 units.');
    this.#bench.advance((count || 256) * unitNs);
  }
}
