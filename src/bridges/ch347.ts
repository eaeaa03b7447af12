// WCH's CH347T in mode 1 and CH347F, as flashrom, ch347_vcp and go-ch347 drive them.
import { costByRun, type Bus, type Cost } from '../buses/bus.js';
import { Bytes } from '../buses/bytes.js';
import { costOnI2c, frameI2c, noAnswer } from '../buses/i2c.js';
import { Parts, type Runs } from '../buses/runs.js';
import { costOnSpi3, packSpi3 } from '../buses/spi3.js';
import { bridgeError, problem } from '../errors.js';
import {
  numbered,
  started,
  steps,
  type Bridge,
  type Level,
  type Link,
  type LinkOptions,
  type Target,
} from './bridge.js';
import { hasId, idOf, type UsbDeviceLike, type UsbId } from './device.js';
import { checkIdentity, UsbPipe } from './usb-pipe.js';
import { I2c, I2C_RATES, WCH } from './wch.js';

const CH347F = 0x55de;
const IDS: UsbId[] = [
  [WCH, 0x55db],
  [WCH, CH347F],
];
const OTHER_MODES = [0x55da, 0x55dc, 0x55dd].map((product): UsbId => [WCH, product]);

const Command = { setSpi: 0xc0, select: 0xc1, spiWrite: 0xc4, getSpi: 0xca, gpio: 0xcc, enablePins: 0xe2 } as const;
const Gpio = { leave: 0x00, low: 0xf0, high: 0xf8 } as const;
const Select = { assert: 0x80, release: 0xc0 } as const;
const ENABLE = 0x81;
const ACK = 0x01;
/** The GPIOs that CS0 and CS1 share on the CH347T. */
const CHIP_SELECTS = [2, 5];
const SPI_RATES = Array.from({ length: 8 }, (_, k) => 60_000_000 / 2 ** k);
const PACKET = 512;
const LONGEST_SPI = 507;
const LONGEST_I2C = 63;
const ROUND_TRIP_US = 250;
const FRAMING = { inline: false, limit: Infinity };

const gpioPayload = (pin: number, state: number): Uint8Array =>
  Uint8Array.from({ length: 8 }, (_, i) => (i === pin ? state : Gpio.leave));

class Ch347Link implements Link {
  readonly #pipe: UsbPipe;
  readonly #bus: Bus;
  readonly #modelF: boolean;
  readonly #packet = new Bytes();
  readonly #parts = new Parts();
  #hz = 0;

  constructor(pipe: UsbPipe, bus: Bus, modelF: boolean) {
    this.#pipe = pipe;
    this.#bus = bus;
    this.#modelF = modelF;
  }

  get cost(): Cost {
    const bit = 1e6 / this.#hz;
    if (this.#bus === 'spi3') return costOnSpi3(8 * bit + ROUND_TRIP_US / LONGEST_SPI);
    if (this.#bus === 'spi4')
      return costByRun((length) => (1 + Math.ceil(length / LONGEST_SPI)) * ROUND_TRIP_US + length * 8 * bit);
    return costOnI2c(
      FRAMING,
      (length) => Math.ceil((length + 1) / LONGEST_I2C) * ROUND_TRIP_US + ((length + 1) * 9 + 2) * bit,
    );
  }

  async setClock(hz: number): Promise<void> {
    this.#hz = hz;
    if (this.#bus === 'i2c') {
      if (this.#modelF) await this.#command(Command.enablePins, Uint8Array.of(0, 0, ENABLE, ENABLE, 0, 0, 0, 0));
      await this.#pipe.finish([
        this.#pipe.write(Uint8Array.of(I2c.stream, I2c.speed + I2C_RATES.indexOf(hz), I2c.end)),
      ]);
      return;
    }
    // Master, mode 0, high bit first, chip select by command.
    const settings = new Uint8Array(26);
    settings.set([0x04, 0x01], 2);
    settings.set([0x00, 0x02, SPI_RATES.indexOf(hz) << 3], 10);
    settings[16] = 0x07;
    await this.#command(Command.getSpi, Uint8Array.of(1));
    await this.#command(Command.setSpi, settings);
  }

  restate(): Promise<void> {
    return this.setClock(this.#hz);
  }

  async setPins(levels: readonly Level[], chipSelect?: number): Promise<void> {
    for (const [pin, high] of levels) {
      if (pin === chipSelect && this.#modelF && pin === CHIP_SELECTS[1]) {
        await this.#command(Command.enablePins, Uint8Array.of(ENABLE, 0, 0, 0, 0, 0, 0, 0));
      }
      await (pin === chipSelect ? this.#select(pin, high) : this.#gpio(pin, high));
    }
  }

  async write(runs: Runs, target: Target): Promise<number> {
    if (this.#bus === 'i2c') return this.#writeI2c(runs, target);
    const { cs, dc } = target.pins;
    let count = runs.length;
    await this.#select(cs, false);
    if (this.#bus === 'spi3') {
      count = packSpi3(runs, target.nop, this.#parts);
      await this.#shift(this.#parts.view());
    } else {
      for (let run = 0; run < runs.count; run++) {
        await this.#gpio(dc!, runs.isData(run));
        await this.#shift(runs.buffer.subarray(runs.start(run), runs.end(run)));
      }
    }
    await this.#select(cs, true);
    return count;
  }

  close(): Promise<void> {
    return this.#pipe.close();
  }

  #gpio(pin: number, high: boolean): Promise<void> {
    return this.#command(Command.gpio, gpioPayload(pin, high ? Gpio.high : Gpio.low));
  }

  async #select(pin: number | undefined, high: boolean): Promise<void> {
    if (pin === undefined) return;
    if (!CHIP_SELECTS.includes(pin)) return this.#gpio(pin, high);
    const payload = new Uint8Array(10);
    payload[5 * CHIP_SELECTS.indexOf(pin)] = high ? Select.release : Select.assert;
    await this.#pipe.finish([this.#pipe.write(this.#message(Command.select, payload))]);
  }

  async #shift(bytes: Uint8Array): Promise<void> {
    for (let at = 0; at < bytes.length; at += LONGEST_SPI)
      await this.#command(Command.spiWrite, bytes.subarray(at, at + LONGEST_SPI));
  }

  #message(command: number, payload: Uint8Array): Uint8Array<ArrayBuffer> {
    this.#packet.clear();
    this.#packet.push(command, payload.length & 0xff, payload.length >> 8);
    this.#packet.copy(payload, 0, payload.length);
    return this.#packet.view();
  }

  /** Pipelining is unproven on this chip, so each reply is read before the next command. */
  async #command(command: number, payload: Uint8Array): Promise<void> {
    const [, reply] = await this.#pipe.finish([
      this.#pipe.write(this.#message(command, payload)),
      this.#pipe.read(PACKET),
    ]);
    if (reply[0] !== command || reply.length < 4) throw bridgeError("The bridge's replies are out of step.");
  }

  async #writeI2c(runs: Runs, { address, ignoreAck }: Target): Promise<number> {
    if (ignoreAck && this.#modelF) {
      throw problem(
        'bad-option',
        'The CH347F stops at a missing ACK, so ignoreAck cannot work.',
        "Join the module's D1 and D2 pins, or use another bridge.",
      );
    }
    const packet = this.#packet;
    const parts = this.#parts;
    const count = frameI2c(runs, FRAMING, parts);
    for (let part = 0; part < parts.count; part++) {
      const end = parts.end(part);
      for (let at = parts.start(part), head = 1; at < end; head = 0) {
        const length = Math.min(LONGEST_I2C - head, end - at);
        packet.clear();
        packet.byte(I2c.stream);
        if (head) packet.push(I2c.start, I2c.write + length + 1, address << 1);
        else packet.byte(I2c.write + length);
        packet.copy(parts.buffer, at, (at += length));
        if (at === end) packet.byte(I2c.stop);
        packet.byte(I2c.end);
        const [, acked] = await this.#pipe.finish([
          this.#pipe.write(packet.view()),
          this.#acks(length + head, ignoreAck),
        ]);
        if (acked) continue;
        await this.#pipe.drain(PACKET);
        await this.#pipe.finish([this.#pipe.write(Uint8Array.of(I2c.stream, I2c.stop, I2c.end))]);
        throw noAnswer([address]);
      }
    }
    return count;
  }

  /** After a NAK a CH347F says no more, so waiting stops there. */
  async #acks(count: number, ignoreAck: boolean): Promise<boolean> {
    while (count > 0) {
      const acks = await this.#pipe.read(PACKET);
      count -= acks.length;
      if (count < 0 || acks.length === 0 || acks.some((ack) => ack > ACK))
        throw bridgeError("The bridge's replies are out of step.");
      if (!ignoreAck && acks.some((ack) => ack !== ACK)) return false;
    }
    return true;
  }
}

async function open(device: UsbDeviceLike, { bus }: LinkOptions): Promise<Link> {
  if (hasId(OTHER_MODES, idOf(device))) {
    throw problem(
      'wrong-mode',
      'The CH347T is not in mode 1.',
      'Set its switches or jumpers to mode 1 (UART, SPI and I2C), then replug it.',
    );
  }
  checkIdentity(device, IDS, 'CH347');
  const modelF = device.productId === CH347F;
  const pipe = await started(new UsbPipe(device, modelF ? 4 : 2, 6, 6), async (pipe) => {
    await pipe.open();
    await pipe.resync(Uint8Array.of(Command.gpio, 8, 0, ...gpioPayload(0, Gpio.leave)), PACKET);
  });
  return new Ch347Link(pipe, bus, modelF);
}

const spi = { fixed: { sck: 'SCK', mosi: 'MOSI' }, taken: [0] };

export const ch347: Bridge = {
  label: 'CH347',
  api: 'usb',
  ids: IDS,
  wrongModeIds: OTHER_MODES,
  pinNames: ['GPIO0', 'GPIO1', 'CS0', ...numbered('GPIO', 8).slice(3)],
  pinAliases: { MISO: 1, GPIO2: 2, ACT: 4, CS1: 5 },
  boards: {
    default: {
      i2c: { fixed: { scl: 'SCL', sda: 'SDA' }, taken: [3], pins: { reset: 5 } },
      spi4: { ...spi, pins: { cs: 2, dc: 1, reset: 5 } },
      spi3: { ...spi, pins: { cs: 2, reset: 5 } },
    },
  },
  clocks: (bus) => steps(...(bus === 'i2c' ? I2C_RATES.toReversed() : SPI_RATES)),
  open,
};
