// What Excamera's SPIDriver and I2CDriver have in common, from their published firmware.
import { bridgeError, oledError } from '../errors.js';
import { sleep } from '../time.js';
import { startOrClose } from './bridge.js';
import type { SerialPortLike, UsbId } from './device.js';
import { SerialPipe } from './serial-pipe.js';

/** The id of the FT230X UART that both boards have. */
export const IDS: UsbId[] = [[0x0403, 0x6015]];
export const ECHO = 'e';
/** The command to write one byte. Each number above it writes one more, up to `LONGEST_WRITE`. */
export const WRITE = 0xc0;
export const LONGEST_WRITE = 64;
/** An FTDI UART holds a short reply for this long, and Web Serial cannot change it. */
export const LATENCY_US = 16_000;

export const FILLER = '@';
/** Longer than the UART's latency, so that any reply to the filler has arrived. */
const SETTLE_MS = 50;
const STATUS = '?';
const STATUS_LENGTH = 80;

export const code = (char: string): number => char.charCodeAt(0);

/**
 * The firmware waits for ever for the rest of a command that an earlier page left half sent. Filler completes it, and is
 * otherwise ignored. Excamera's own Python drivers open in the same way.
 */
export async function openExcamera(port: SerialPortLike, baudRate: number, product: string): Promise<SerialPipe> {
  return startOrClose(await SerialPipe.open(port, baudRate), async (pipe) => {
    await pipe.write(FILLER);
    await sleep(SETTLE_MS);
    await pipe.write(FILLER.repeat(LONGEST_WRITE));
    await pipe.drain(SETTLE_MS);
    for (const test of '\x55\x00\xff\xaa') {
      if ((await pipe.ask(ECHO + test, 1)) !== test) throw bridgeError('The bridge failed its echo test.');
    }
    if (!(await pipe.ask(STATUS, STATUS_LENGTH)).startsWith(`[${product}`)) {
      throw oledError(
        'wrong-device',
        `The device on this port is no ${product}.`,
        'Choose another port, or change the bridge option.',
      );
    }
  });
}
