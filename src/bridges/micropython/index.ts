import { costByRun, type Bus, type Cost } from '../../buses/bus.js';
import { costOnI2c, frameI2c, noAnswer, type I2cFraming } from '../../buses/i2c.js';
import { Parts, type Runs } from '../../buses/runs.js';
import { costOnSpi3, packSpi3 } from '../../buses/spi3.js';
import { bridgeError, busStuck } from '../../errors.js';
import { numbered, started } from '../bridge.js';
import type { Bridge, Layout, Level, Link, LinkOptions, Pins, Target } from '../bridge.js';
import { idOf, type SerialPortLike } from '../device.js';
import { SerialPipe } from '../serial-pipe.js';
import { BRISK, CAUTIOUS, Packets } from './packets.js';
import { BusKind, Op } from './program.js';
import { startProgram, stopProgram } from './repl.js';

const Vendor = { raspberryPi: 0x2e8a, espressif: 0x303a, ftdi: 0x0403 } as const;
const ESP32_C3 = 0x1001;
/** ETIMEDOUT, which differs between ports. */
const TIMED_OUT = [110, 116];
/** Estimates: what the interpreter takes for an operation, and for a byte of native USB input. */
const OP_US = 100;
const USB_BYTE_US = 7;

class MicroPythonLink implements Link {
  readonly #pipe: SerialPipe;
  readonly #packets: Packets;
  readonly #options: LinkOptions;
  readonly #framing: I2cFraming;
  /** What a packet's byte costs to deliver. */
  readonly #byteUs: number;
  readonly #parts = new Parts();
  readonly #levels = new Map<number, boolean>();
  #soft = false;
  #hz = 0;

  constructor(pipe: SerialPipe, packets: Packets, options: LinkOptions, byteUs: number) {
    this.#pipe = pipe;
    this.#packets = packets;
    this.#options = options;
    this.#framing = { inline: false, limit: packets.longest - 1 };
    this.#byteUs = byteUs;
  }

  get cost(): Cost {
    const { bus } = this.#options;
    const bit = 1e6 / this.#hz;
    const op = (length: number): number => OP_US + (2 + length) * this.#byteUs;
    if (bus === 'i2c') return costOnI2c(this.#framing, (length) => op(1 + length) + ((length + 1) * 9 + 2) * bit);
    const byte = this.#byteUs + 8 * bit + op(0) / this.#packets.longest;
    return bus === 'spi3' ? costOnSpi3(byte) : costByRun((length) => op(2) + op(0) + length * byte);
  }

  #pins: Pins = {};

  setClock(hz: number, pins = this.#pins): Promise<void> {
    const { bus } = this.#options;
    this.#pins = pins;
    this.#hz = hz;
    const lines =
      bus === 'i2c'
        ? [this.#soft ? BusKind.softI2c : BusKind.i2c, pins.scl!, pins.sda!]
        : [BusKind.spi, pins.sck!, pins.mosi!];
    this.#packets.begin(Op.bus, 7).push(...lines, hz >> 24, hz >> 16, hz >> 8, hz);
    // A new SPI unit takes its default MISO pin, which may be one of ours.
    return this.setPins([...this.#levels]);
  }

  async setPins(levels: readonly Level[]): Promise<void> {
    for (const [pin, high] of levels) this.#set(pin, high);
    await this.#flush();
  }

  async write(runs: Runs, target: Target): Promise<number> {
    if (this.#options.bus === 'i2c') return this.#writeI2c(runs, target);
    const { cs, dc } = target.pins;
    let count = runs.length;
    this.#set(cs, false);
    if (this.#options.bus === 'spi3') {
      count = packSpi3(runs, target.nop, this.#parts);
      this.#packets.stream(Op.spi, this.#parts.buffer, 0, this.#parts.length);
    } else {
      for (let run = 0; run < runs.count; run++) {
        this.#set(dc, runs.isData(run));
        this.#packets.stream(Op.spi, runs.buffer, runs.start(run), runs.end(run));
      }
    }
    this.#set(cs, true);
    await this.#flush();
    return count;
  }

  async close(): Promise<void> {
    await stopProgram(this.#pipe);
    await this.#pipe.close();
  }

  async #writeI2c(runs: Runs, { address, ignoreAck }: Target): Promise<number> {
    // Only the bit-banged bus can go on after a NAK.
    if (ignoreAck && !this.#soft) {
      this.#soft = true;
      await this.setClock(this.#hz);
    }
    const parts = this.#parts;
    const count = frameI2c(runs, this.#framing, parts);
    for (let part = 0; part < parts.count; part++) {
      const packet = this.#packets.begin(ignoreAck ? Op.i2cUnchecked : Op.i2c, 1 + parts.end(part) - parts.start(part));
      packet.byte(ignoreAck ? address << 1 : address);
      packet.copy(parts.buffer, parts.start(part), parts.end(part));
    }
    const errno = await this.#packets.flush();
    if (errno) throw TIMED_OUT.includes(errno) ? busStuck() : noAnswer([address]);
    return count;
  }

  #set(pin: number | undefined, high: boolean): void {
    if (pin === undefined) return;
    this.#levels.set(pin, high);
    this.#packets.begin(Op.pin, 2).push(pin, Number(high));
  }

  async #flush(): Promise<void> {
    const errno = await this.#packets.flush();
    if (errno) throw bridgeError(`The board reported OSError ${errno}.`);
  }
}

async function open(port: SerialPortLike, options: LinkOptions): Promise<Link> {
  const { baudRate = 115_200 } = options;
  const [vendor] = idOf(port);
  let pacing = CAUTIOUS;
  const pipe = await started(await SerialPipe.open(port, baudRate), async (pipe) => {
    const [platform, major, minor] = await startProgram(pipe).catch(async (error: unknown) => {
      await stopProgram(pipe);
      throw error;
    });
    // From 1.19 a Pico's USB port holds the host back instead of dropping bytes.
    if (vendor === Vendor.raspberryPi && platform === 'rp2' && Number(major) * 100 + Number(minor) >= 119)
      pacing = BRISK;
  });
  const native = vendor === Vendor.raspberryPi || vendor === Vendor.espressif;
  const lineByte = native ? USB_BYTE_US : 10e6 / baudRate;
  const latency = vendor === Vendor.ftdi ? 16_000 : 1000;
  return new MicroPythonLink(
    pipe,
    new Packets(pipe, pacing),
    options,
    (lineByte * 4) / 3 + (latency + 12 * lineByte) / pacing.packet,
  );
}

function board(i2c: Pins, { dc, ...spi }: Pins): Partial<Record<Bus, Layout>> {
  const layout = (pins: Pins): Layout => ({ fixed: {}, taken: [], pins });
  return { i2c: layout(i2c), spi4: layout({ ...spi, dc }), spi3: layout(spi) };
}

export const micropython: Bridge = {
  label: 'MicroPython board',
  api: 'serial',
  ids: [
    [Vendor.raspberryPi, 0x0005],
    [Vendor.espressif, 0x4001],
    [Vendor.espressif, ESP32_C3],
  ],
  anyPort: true,
  pinNames: numbered('GPIO', 55),
  pinAliases: Object.fromEntries(
    ['GP', 'IO'].flatMap((prefix) => numbered(prefix, 55).map((name, pin) => [name, pin])),
  ),
  boards: {
    pico: board({ scl: 5, sda: 4 }, { sck: 18, mosi: 19, cs: 17, dc: 20, reset: 21 }),
    esp32: board({ scl: 22, sda: 21 }, { sck: 14, mosi: 13, cs: 27, dc: 26, reset: 25 }),
    // The I2C pins are those of the board with the 0.42" panel.
    'esp32-c3': board({ scl: 6, sda: 5 }, { sck: 4, mosi: 3, cs: 7, dc: 10, reset: 1 }),
  },
  boardFor: ([vendor, product]) =>
    vendor === Vendor.raspberryPi || !vendor
      ? 'pico'
      : vendor === Vendor.espressif && product === ESP32_C3
        ? 'esp32-c3'
        : 'esp32',
  // Below 50 kHz a long I2C write outlasts the firmware's own timeout.
  clocks: (bus) => ({ slowest: 50_000, fit: (hz) => Math.min(Math.floor(hz), bus === 'i2c' ? 1_000_000 : 20_000_000) }),
  advice: 'Check that board or pins matches the wiring.',
  open,
};
