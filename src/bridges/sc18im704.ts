// NXP's SC18IM704, after Zephyr's driver. Experimental: docs/evidence.md lists what is unconfirmed.
import { Bytes } from '../buses/bytes.js';
import { costOnI2c, readAddressByte, frameI2c, noAnswer, refuseIgnoreAck } from '../buses/i2c.js';
import { Parts } from '../buses/runs.js';
import { bridgeError, busStuck, OledError, oledError } from '../errors.js';
import { sleep } from '../time.js';
import { numbered, startOrClose, type Bridge, type Link, type LinkOptions } from './bridge.js';
import { idOf, type SerialPortLike } from './device.js';
import { SerialPipe } from './serial-pipe.js';

const Command = { start: 0x53, stop: 0x50, read: 0x52, write: 0x57, output: 0x4f, version: 0x56 } as const;
const Register = { baudLow: 0, baudHigh: 1, modesLow: 2, modesHigh: 3, clockLow: 7, clockHigh: 8, status: 10 } as const;
const Status = { ok: 0xf0, addressNak: 0xf1, dataNak: 0xf2, timeout: 0xf8 } as const;
const Mode = { input: 0b01, pushPull: 0b10 } as const;
const RESET_BAUD = 9600;
const BAUD_CLOCK = 7_372_800;
const I2C_CLOCK = 15_000_000 / 8;
/** A page reload can leave half a message in the chip. It is believed to drop that after about 655 ms of silence. */
const CLEARING_MS = 1000;
/**
 * The whole message, with its status request, stays under 256 bytes. If its header is lost the chip reads pixels as
 * commands, and a stray register write could change the baud rate for good, so a stop follows each such byte.
 */
const FRAMING = { inline: true, limit: 240, onlyLast: Command.write };
const FTDI = 0x0403;
/** How long the line must be silent before stale replies count as gone. */
const QUIET_MS = 20;
/** How long a byte that is read may take to arrive. */
const READ_MS = 250;
const IDENTIFY_MS = 150;
/** Lets the command to change the rate leave the UART before the port closes. */
const BAUD_CHANGE_MS = 50;

const isStatus = (byte: number): boolean => Object.values<number>(Status).includes(byte);
const divider = (hz: number): number => Math.max(5, Math.ceil(I2C_CLOCK / hz - 1e-9));

/** The open port if the chip answers at this rate. */
async function probe(port: SerialPortLike, baudRate: number, pauseMs: number): Promise<SerialPipe | undefined> {
  const identify = async (pipe: SerialPipe): Promise<void> => {
    await sleep(pauseMs);
    await pipe.drain(QUIET_MS);
    const first = await pipe.ask(Uint8Array.of(Command.version, Command.stop), 1, IDENTIFY_MS);
    if ((first + (await pipe.drain(2 * QUIET_MS))).startsWith('SC18IM704')) return;
    // The name's text is known from one source, and Zephyr never asks for it. So a valid status will do too.
    const status = await pipe.ask(Uint8Array.of(Command.read, Register.status, Command.stop), 1, IDENTIFY_MS);
    if (!isStatus(status.charCodeAt(0)) || (await pipe.drain(QUIET_MS)))
      throw bridgeError('The chip did not give its name.');
  };
  const pipe = await SerialPipe.open(port, baudRate);
  return startOrClose(pipe, identify).catch((error: unknown) => {
    if (error instanceof OledError && error.code === 'unplugged') throw error;
    return undefined;
  });
}

/** The chip keeps its rate across a page reload, and returns to 9600 when it loses power. */
async function find(port: SerialPortLike, baudRate: number): Promise<SerialPipe> {
  const value = Math.round(BAUD_CLOCK / baudRate) - 16;
  if (value < 0)
    throw oledError('bad-option', `The SC18IM704 cannot run at ${baudRate} baud.`, 'Set baudRate to 460800 or less.');
  for (const pauseMs of [0, CLEARING_MS]) {
    const fast = await probe(port, baudRate, pauseMs);
    if (fast) return fast;
    const slow = await probe(port, RESET_BAUD, pauseMs);
    if (!slow) continue;
    const change = Uint8Array.of(
      Command.write,
      Register.baudLow,
      value & 0xff,
      Register.baudHigh,
      value >> 8,
      Command.stop,
    );
    await startOrClose(slow, () => slow.write(change).then(() => sleep(BAUD_CHANGE_MS)));
    await slow.close();
    const changed = await probe(port, baudRate, 0);
    if (changed) return changed;
  }
  throw oledError(
    'wrong-device',
    'No SC18IM704 answered on this port.',
    'Check its power, and that TX and RX are crossed. The SC18IM700 is not supported.',
  );
}

async function open(port: SerialPortLike, { baudRate = 460_800 }: LinkOptions): Promise<Link> {
  const pipe = await find(port, baudRate);
  const latency = idOf(port)[0] === FTDI ? 16_000 : 1000;
  const parts = new Parts();
  const message = new Bytes();
  // Two bits for each of the eight pins.
  let modes = Mode.input * 0x5555;
  let outputs = 0xff;
  let hz = 0;

  /** There is no flow control, so each message ends by asking for the status. */
  const send = async (): Promise<number> => {
    message.push(Command.read, Register.status, Command.stop);
    const status = (await pipe.ask(message.view(), 1)).charCodeAt(0);
    message.clear();
    if (!isStatus(status)) throw bridgeError("The bridge's replies are out of step.");
    return status;
  };

  const confirm = async (address: number): Promise<void> => {
    const status = await send();
    if (status !== Status.ok) throw status === Status.timeout ? busStuck() : noAnswer([address]);
  };

  return {
    about: { needsAcks: true },
    get cost() {
      return costOnI2c(
        FRAMING,
        (length) => latency + ((length + 8) * 10e6) / baudRate + ((length + 1) * 9 + 2) * (1e6 / hz),
      );
    },
    async setClock(wanted) {
      hz = wanted;
      message.push(
        Command.write,
        Register.clockLow,
        divider(hz) & 0xff,
        Register.clockHigh,
        divider(hz) >> 8,
        Command.stop,
      );
      await send();
    },
    async setPins(levels) {
      for (const [pin, high] of levels) {
        outputs = high ? outputs | (1 << pin) : outputs & ~(1 << pin);
        modes = (modes & ~(0b11 << (2 * pin))) | (Mode.pushPull << (2 * pin));
        message.push(Command.output, outputs, Command.stop);
        message.push(Command.write, Register.modesLow, modes & 0xff, Register.modesHigh, modes >> 8, Command.stop);
        await send();
      }
    },
    async write(runs, { address, ignoreAck }) {
      if (ignoreAck) refuseIgnoreAck('The SC18IM704');
      const count = frameI2c(runs, FRAMING, parts);
      for (let part = 0; part < parts.count; part++) {
        message.push(Command.start, address << 1, parts.end(part) - parts.start(part));
        message.copy(parts.buffer, parts.start(part), parts.end(part));
        message.byte(Command.stop);
        await confirm(address);
      }
      return count;
    },
    async read(address) {
      // No source says whether a byte comes after a NAK, so the status decides, and a missing byte is no failure by itself.
      pipe.expectSilence();
      await pipe.write(Uint8Array.of(Command.start, readAddressByte(address), 1, Command.stop));
      const byte = await pipe.read(1, READ_MS).catch(() => '');
      await confirm(address);
      if (!byte) throw bridgeError("The bridge's replies are out of step.");
      return byte.charCodeAt(0);
    },
    close: () => pipe.close(),
  };
}

export const sc18im704: Bridge = {
  label: 'SC18IM704',
  api: 'serial',
  ids: [],
  anyPort: true,
  pinNames: numbered('GPIO', 8),
  boards: { default: { i2c: { fixed: { scl: 'SCL', sda: 'SDA' }, taken: [], pins: { reset: 0 } } } },
  clocks: () => ({ slowest: 10_000, fit: (hz) => I2C_CLOCK / divider(hz) }),
  warning: 'Support for the SC18IM704 is experimental.',
  open,
};
