import Oled from 'oled-i2c-bus';
import { Runs } from '../../dist/lib/buses/runs.js';
import { CHIPS } from '../../dist/lib/controllers/chips.js';
import { Controller } from '../../dist/lib/controllers/controller.js';
import { Encoder } from '../../dist/lib/encoder/encoder.js';
import { openDisplay, panels } from '../../dist/lib/driver.js';
import { Picture } from '../../dist/lib/pixels/picture.js';
import { nullFt232h } from './null-bridge.js';

const PASSES = 15;

export const openOnNothing = (panel, bus) => openDisplay({ panel, bus, bridge: 'ft232h', device: nullFt232h() });

/** Microseconds a frame, in the quickest pass. Other programs can only ever slow a pass down. */
async function timeFrames(frames, step) {
  let best = Infinity;
  for (let pass = 0; pass < PASSES; pass++) {
    const start = performance.now();
    for (const frame of frames) {
      const waiting = step(frame);
      if (waiting) await waiting;
    }
    best = Math.min(best, performance.now() - start);
  }
  return (1000 * best) / frames.length;
}

function toPages({ width, height, data }, out) {
  out.fill(0);
  for (let y = 0, at = 0; y < height; y++) {
    for (let x = 0; x < width; x++, at += 4) {
      if (data[at] * 77 + data[at + 1] * 150 + data[at + 2] * 29 > 32767) out[(y >> 3) * width + x] |= 1 << (y & 7);
    }
  }
}

function toRgb565({ data }, out) {
  for (let at = 0, to = 0; at < data.length; at += 4) {
    out[to++] = (data[at] & 0xf8) | (data[at + 1] >> 5);
    out[to++] = ((data[at + 1] << 3) & 0xe0) | (data[at + 2] >> 3);
  }
}

/** A plain loop that converts each whole frame to the panel's format. */
export function timeBaseline(panel, frames) {
  const mono = panel.startsWith('ssd1306');
  const out = new Uint8Array(frames[0].width * frames[0].height * (mono ? 1 / 8 : 2));
  return timeFrames(frames, mono ? (frame) => toPages(frame, out) : (frame) => toRgb565(frame, out));
}

export async function timeDriver(panel, bus, frames) {
  const display = await openOnNothing(panel, bus);
  const us = await timeFrames(frames, (frame) => display.draw(frame));
  await display.close();
  return us;
}

/** The npm package oled-i2c-bus on a mock bus, in milliseconds a frame. Its waits on timers are not charged. */
export async function timePeer(frames) {
  let bits = 0;
  const count = (_, length) => ((bits += 9 * (length + 1) + 2), length);
  const oled = new Oled({ i2cWriteSync: count, i2cReadSync: count }, { width: 128, height: 64, address: 0x3c });
  oled._waitUntilReady = (next) => oled._readI2C(() => next.call(oled));
  oled.drawRGBAImage(frames[0], 0, 0);
  bits = 0;
  for (const frame of frames.slice(1)) oled.drawRGBAImage(frame, 0, 0);
  const busMs = bits / 400 / (frames.length - 1);
  return { busMs, cpuMs: (await timeFrames(frames, (frame) => void oled.drawRGBAImage(frame, 0, 0))) / 1000 };
}

/** Nanoseconds a pixel through the encoder. No chip is this large, so the sizes are made up. */
export async function timePerPixel(frames) {
  const { width, height } = frames[0];
  const panel = { ...panels['ssd1351-128x128'], width, height };
  const chip = { ...CHIPS.ssd1351, ram: { columns: width, rows: height, unit: 1 } };
  const picture = new Picture({ panel, rotation: 0, mirror: false, color: 'rgb565', dither: 'none' });
  const encoder = new Encoder(
    picture,
    new Controller(chip, panel, { paged: false }, false),
    (_, bytes) => 11 + bytes,
    true,
  );
  const runs = new Runs();
  const us = await timeFrames(frames, (frame) => {
    picture.load(frame);
    runs.clear();
    encoder.encode(runs);
    encoder.commit();
  });
  return (1000 * us) / (width * height);
}

/** Growth in bytes of the heap and of buffers, after a warm-up. Needs `--expose-gc`. */
export async function measureGrowth(frames, count) {
  const display = await openOnNothing('ssd1306-128x64', 'i2c');
  const run = async (total) => {
    for (let i = 0; i < total; i++) await display.draw(frames[i % frames.length]);
    globalThis.gc();
    globalThis.gc();
    return process.memoryUsage();
  };
  const before = await run(5000);
  const after = await run(count);
  await display.close();
  return { heap: after.heapUsed - before.heapUsed, buffers: after.arrayBuffers - before.arrayBuffers };
}
