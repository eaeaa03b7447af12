import { Parts } from '../../buses/runs.js';
import type { SerialPipe } from '../serial-pipe.js';
import { programError } from './repl.js';

const BASE64 = Uint8Array.from('ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/', (char) =>
  char.charCodeAt(0),
);
const PADDING = 0x3d;
const NEWLINE = 0x0a;
const HEADER = 3;

/** Always two digits, so that replies are short and all take the same time. */
const serialOf = (count: number): number => 10 + (count % 90);

export interface Pacing {
  /** The longest packet, before base64. */
  packet: number;
  /** The most line bytes that may await a reply. */
  window: number;
}

/** Two lines fit the 260-byte input buffer that drops bytes on an ESP32, so one travels while the other runs. */
export const CAUTIOUS: Pacing = { packet: 93, window: 256 };
/** For boards whose USB port pushes back when it is full. */
export const BRISK: Pacing = { packet: 765, window: 4096 };

/** Packs operations into packets, and paces them by the program's replies. */
export class Packets {
  readonly pacing: Pacing;
  readonly #pipe: SerialPipe;
  readonly #packets = new Parts();
  readonly #lines = new Parts();
  #count = 0;

  constructor(pipe: SerialPipe, pacing: Pacing) {
    this.#pipe = pipe;
    this.pacing = pacing;
  }

  /** The most bytes that one operation can carry. */
  get longest(): number {
    return Math.min(255, this.pacing.packet - HEADER - 2);
  }

  /** Starts an operation of `length` bytes, which the caller then adds to the returned buffer. */
  begin(op: number, length: number): Parts {
    const packets = this.#packets;
    if (this.#room < length) {
      packets.next();
      packets.push(0, 0, 0);
    }
    packets.push(op, length);
    return packets;
  }

  /** Adds bytes as operations that can be cut anywhere. */
  stream(op: number, source: Uint8Array, start: number, end: number): void {
    for (let at = start; at < end;) {
      const length = Math.min(end - at, this.longest, this.#room > 0 ? this.#room : Infinity);
      this.begin(op, length).copy(source, at, (at += length));
    }
  }

  /** Sends what was added. Resolves with the first error number that the program reported, or 0. */
  async flush(): Promise<number> {
    const pipe = this.#pipe;
    const lines = this.#lines;
    const first = this.#count;
    this.#encode();
    pipe.expectSilence();
    let errno = 0;
    for (let sent = 0, done = 0; done < (errno ? sent : lines.count); done++) {
      const from = sent;
      while (!errno && sent < lines.count && lines.end(sent) - lines.start(done) <= this.pacing.window) sent++;
      // A line is one more than a multiple of 4 long. Four of them could make the multiple of 64 that stalls a Pico.
      if (sent > from && (lines.end(sent - 1) - lines.start(from)) % 64 === 0) sent--;
      if (sent > from) await pipe.write(lines.buffer.subarray(lines.start(from), lines.end(sent - 1)));
      const reply = await pipe.until('\n');
      const [, serial, result] = /^(\d+) (-?\d+)\r*\n$/.exec(reply) ?? [];
      if (Number(serial) !== serialOf(first + done)) throw await programError(pipe, reply);
      errno ||= Number(result);
    }
    return errno;
  }

  /** Bytes that one more operation can carry in the last packet. */
  get #room(): number {
    const packets = this.#packets;
    return packets.count ? this.pacing.packet - (packets.length - packets.start(packets.count - 1)) - 2 : -1;
  }

  #encode(): void {
    const packets = this.#packets;
    const lines = this.#lines;
    const bytes = packets.buffer;
    lines.clear();
    for (let packet = 0; packet < packets.count; packet++) {
      const start = packets.start(packet);
      const end = packets.end(packet);
      bytes[start] = serialOf(this.#count++);
      bytes[start + 2] = end - start;
      let sum = 0;
      for (let at = start; at < end; at++) sum += bytes[at];
      bytes[start + 1] = -sum;

      lines.next();
      const out = lines.reserve(2 * (end - start) + 4);
      let to = lines.length;
      for (let at = start; at < end; at += 3) {
        const left = end - at;
        const group = (bytes[at] << 16) | (left > 1 ? bytes[at + 1] << 8 : 0) | (left > 2 ? bytes[at + 2] : 0);
        out[to++] = BASE64[group >> 18];
        out[to++] = BASE64[(group >> 12) & 63];
        out[to++] = left > 1 ? BASE64[(group >> 6) & 63] : PADDING;
        out[to++] = left > 2 ? BASE64[group & 63] : PADDING;
      }
      out[to++] = NEWLINE;
      lines.length = to;
    }
    packets.clear();
  }
}
