import { Bytes } from '../buses/bytes.js';
import { costOnI2c, readAddressByte, frameI2c, noAnswer } from '../buses/i2c.js';
import { Parts } from '../buses/runs.js';
import { bridgeError, busStuck } from '../errors.js';
import { fixedClocks, type Bridge, type Link, type WriteTarget } from './bridge.js';
import type { SerialPortLike } from './device.js';
import { code, IDS, LATENCY_US, LONGEST_WRITE, openExcamera, WRITE } from './excamera.js';

const BAUD = 1_000_000;
const BYTE_US = 10e6 / BAUD;
const Command = { start: 's', stop: 'p', freeBus: 'x', slow: '1', fast: '4', pullUps: 'u', readOne: '\x80' } as const;
const Status = { base: 0x30, ack: 0x01, timeout: 0x02, lostBus: 0x04 } as const;
const BUS_FREE = 0x33;
/** 4.7 kΩ on both lines, as at power-on. It is set again, in case filler completed a half-sent command for the pull-ups. */
const PULL_UPS = '\x24';
const FRAMING = { inline: true, limit: Infinity };

async function open(port: SerialPortLike): Promise<Link> {
  const pipe = await openExcamera(port, BAUD, 'i2cdriver');
  const parts = new Parts();
  const message = new Bytes();
  let hz = 0;

  /** Its firmware buffers one byte, and loses any more that come while it works the bus. So each message awaits its reply. */
  const send = async ({ address, ignoreAck }: Pick<WriteTarget, 'address' | 'ignoreAck'>): Promise<void> => {
    const status = code(await pipe.ask(message.view(), 1));
    message.clear();
    if ((status & ~0x07) !== Status.base) throw bridgeError("The bridge's replies are out of step.");
    if (status & (Status.timeout | Status.lostBus)) throw busStuck();
    if (status & Status.ack || ignoreAck) return;
    await pipe.write(Command.stop);
    throw noAnswer([address]);
  };

  return {
    get cost() {
      return costOnI2c(FRAMING, (length) => {
        const trips = 1 + Math.ceil(length / LONGEST_WRITE);
        return trips * (LATENCY_US + 2 * BYTE_US) + (length + 2) * BYTE_US + ((length + 1) * 9 + 2) * (1e6 / hz);
      });
    },
    async setClock(wanted) {
      hz = wanted;
      await pipe.write(Command.pullUps + PULL_UPS);
      if (code(await pipe.ask(Command.freeBus, 1)) !== BUS_FREE) throw busStuck();
      await pipe.write(hz > 100_000 ? Command.fast : Command.slow);
    },
    // It has no spare pins, so the list is always empty.
    setPins: () => Promise.resolve(),
    async write(runs, target) {
      const count = frameI2c(runs, FRAMING, parts);
      for (let part = 0; part < parts.count; part++) {
        message.push(code(Command.start), target.address << 1);
        await send(target);
        for (let at = parts.start(part), end = parts.end(part); at < end;) {
          const length = Math.min(LONGEST_WRITE, end - at);
          message.byte(WRITE + length - 1);
          message.copy(parts.buffer, at, (at += length));
          await send(target);
        }
        await pipe.write(Command.stop);
      }
      return count;
    },
    async read(address) {
      message.push(code(Command.start), readAddressByte(address));
      await send({ address, ignoreAck: false });
      const byte = code(await pipe.ask(Command.readOne, 1));
      await pipe.write(Command.stop);
      return byte;
    },
    close: () => pipe.close(),
  };
}

export const i2cdriver: Bridge = {
  label: 'I2CDriver',
  api: 'serial',
  ids: IDS,
  pinNames: [],
  boards: { default: { i2c: { fixed: { scl: 'SCL', sda: 'SDA' }, taken: [], pins: {} } } },
  clocks: () => fixedClocks(400_000, 100_000),
  open,
};
