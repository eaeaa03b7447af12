import { costByRun } from '../buses/bus.js';
import { Bytes } from '../buses/bytes.js';
import { bridgeError } from '../errors.js';
import { REPLY_TIMEOUT_MS } from '../time.js';
import { fixedClocks, type Bridge, type Link } from './bridge.js';
import type { SerialPortLike } from './device.js';
import { code, ECHO, FILLER, IDS, LONGEST_WRITE, openExcamera, WRITE } from './excamera.js';

const BAUD = 460_800;
const BYTE_US = 10e6 / BAUD;
const Command = { select: code('s'), unselect: code('u'), setA: code('a'), setB: code('b') } as const;
const Pin = { cs: 0, a: 1, b: 2 } as const;

/** The firmware loses what arrives while it sends an echo (its main.fs). So many filler bytes follow one that is not awaited. */
const PADDING = 3;
/** This many frames in a row, each within `PAUSE_MS` of the last, count as video. */
const VIDEO_FRAMES = 5;
const PAUSE_MS = 50;

async function open(port: SerialPortLike): Promise<Link> {
  const pipe = await openExcamera(port, BAUD, 'spidriver');
  const stream = new Bytes();
  let token = 0;

  const set = (pin: number | undefined, high: boolean): void => {
    if (pin === Pin.cs) stream.byte(high ? Command.unselect : Command.select);
    else if (pin !== undefined) stream.push(pin === Pin.a ? Command.setA : Command.setB, Number(high));
  };

  let confirmed: Promise<void> = Promise.resolve();
  let unanswered = 0;
  let streak = 0;
  let endedAt = 0;

  /**
   * Commands have no replies. An echo at the end keeps frames from piling up in the system's buffers. It waits 16 ms in
   * the FTDI chip, so in video it is checked a frame late.
   */
  const send = async (frame = false): Promise<void> => {
    streak = frame ? 1 + (performance.now() - endedAt < PAUSE_MS ? streak : 0) : 0;
    const late = frame && streak >= VIDEO_FRAMES;
    const expected = (token + 1) & 0xff;
    token = expected;
    const ms = REPLY_TIMEOUT_MS + (stream.length * BYTE_US) / 1000;
    stream.push(code(ECHO), expected);
    for (let i = 0; late && i < PADDING; i++) stream.byte(code(FILLER));
    if (unanswered === 0) pipe.expectSilence();
    await pipe.write(stream.view(), ms).finally(() => stream.clear());
    unanswered++;
    const before = confirmed;
    confirmed = before.then(async () => {
      if (code(await pipe.read(1, ms)) !== expected) throw bridgeError("The bridge's replies are out of step.");
      unanswered--;
    });
    confirmed.catch(() => {});
    await (late ? before : confirmed);
    endedAt = performance.now();
  };

  return {
    cost: costByRun((length) => (2 + Math.ceil(length / LONGEST_WRITE) + length) * BYTE_US),
    get unconfirmed() {
      return unanswered > 0 ? confirmed : undefined;
    },
    // The clock is fixed.
    setClock: () => Promise.resolve(),
    setPins(levels) {
      for (const [pin, high] of levels) set(pin, high);
      return send();
    },
    async write(runs, { pins }) {
      set(pins.cs, false);
      for (let run = 0; run < runs.count; run++) {
        set(pins.dc, runs.isData(run));
        for (let at = runs.start(run), end = runs.end(run); at < end;) {
          const length = Math.min(LONGEST_WRITE, end - at);
          stream.byte(WRITE + length - 1);
          stream.copy(runs.buffer, at, (at += length));
        }
      }
      set(pins.cs, true);
      await send(true);
      return runs.length;
    },
    close: () => pipe.close(),
  };
}

export const spidriver: Bridge = {
  label: 'SPIDriver',
  api: 'serial',
  ids: IDS,
  pinNames: ['CS', 'A', 'B'],
  boards: {
    default: {
      spi4: { fixed: { sck: 'SCK', mosi: 'MOSI' }, taken: [], pins: { cs: Pin.cs, dc: Pin.a, reset: Pin.b } },
    },
  },
  clocks: () => fixedClocks(500_000),
  open,
};
