import type { Bench } from '../bench.js';
import type { Circuit } from '../circuit.js';
import type { UsbModel } from '../host/usb-device.js';
import { MpsseChannel } from './mpsse.js';

const CHIPS: Record<string, { productId: number; versionMajor: number; fifo: number }> = {
  ft232h: { productId: 0x6014, versionMajor: 9, fifo: 1024 },
  ft2232h: { productId: 0x6010, versionMajor: 7, fifo: 4096 },
  ft4232h: { productId: 0x6011, versionMajor: 8, fifo: 2048 },
};

/** An FT232H, FT2232H or FT4232H. */
export class Ftdi implements UsbModel {
  readonly vendorId = 0x0403;
  readonly productId: number;
  readonly versionMajor: number;
  readonly interfaces: MpsseChannel[];
  /** A high-speed microframe. */
  readonly transferNs = 125_000;
  readonly replyNs = 125_000;
  readonly #bench: Bench;

  constructor(bench: Bench, circuits: Circuit[], chip: string, packetSize: number, pinNs: number) {
    const { productId, versionMajor, fifo } = CHIPS[chip];
    const spec = { fifo, packetSize, pinNs, openDrain: chip === 'ft232h', highByte: chip !== 'ft4232h' };
    this.#bench = bench;
    this.productId = productId;
    this.versionMajor = versionMajor;
    this.interfaces = circuits.map((circuit, number) => new MpsseChannel(bench, circuit, number, spec));
  }

  restart(): void {
    for (const channel of this.interfaces) channel.restart();
  }

  interrupt(): void {
    for (const channel of this.interfaces) channel.interrupt();
  }

  control(request: number, value: number, index: number): boolean {
    const channel = this.interfaces[index - 1];
    if (!channel) {
      this.#bench.report(
        'wrong-index',
        `A control request had index ${index}, which must be the interface number plus 1.`,
      );
      return false;
    }
    if (request === 0x00) channel.purge(value !== 2, value !== 1);
    else if (request === 0x09 && value >= 1 && value <= 255) channel.idleMs = value;
    else if (request === 0x0b) channel.setMode(value >> 8 === 2);
    else return request === 0x06 || request === 0x07;
    return true;
  }
}
