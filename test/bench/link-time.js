import { idOf } from '../../dist/lib/bridges/device.js';
import { Runs } from '../../dist/lib/buses/runs.js';
import { CHIPS } from '../../dist/lib/controllers/chips.js';
import { Controller } from '../../dist/lib/controllers/controller.js';
import { pagesPay } from '../../dist/lib/display/encoder.js';
import { Picture } from '../../dist/lib/pixels/picture.js';
import { resolveSettings } from '../../dist/lib/settings/settings.js';
import { onVirtualClock } from '../support/clock.js';
import { pixel } from '../support/pictures.js';
import { driverOptions, simulate } from '../support/rig.js';
import { play } from './bytes.js';

function boundingBox(before, after, cellHeight) {
  let [left, top, right, bottom] = [Infinity, Infinity, 0, 0];
  for (let at = 0; at < after.data.length; at++) {
    if (before.data[at] === after.data[at]) continue;
    const [x, y] = [(at >> 2) % after.width, Math.floor((at >> 2) / after.width / cellHeight)];
    [left, top, right, bottom] = [Math.min(left, x), Math.min(top, y), Math.max(right, x + 1), Math.max(bottom, y + 1)];
  }
  return right ? [left, top, right - left, bottom - top] : undefined;
}

function pageByte({ width, data }, x, page) {
  let byte = 0;
  for (let bit = 0; bit < 8; bit++) byte |= (data[4 * ((8 * page + bit) * width + x)] & 1) << bit;
  return [byte];
}

function colorBytes(picture, x, y) {
  const [red, green, blue] = pixel(picture, x, y);
  return [(red & 0xf8) | (green >> 5), ((green << 3) & 0xe0) | (blue >> 3)];
}

/** Modelled time for a driver that writes one box a frame through the same link, in our addressing mode unless `windowed`. */
export function oneBox(options, frames, { whole, windowed }) {
  return onVirtualClock(async () => {
    const sim = simulate(options);
    const { bridge, bus, clockHz, panel, wirer } = resolveSettings(driverOptions(options));
    const { pins } = wirer.wiringFor(idOf(sim.device));
    const chip = CHIPS[panel.chip];
    const [cellHeight, bytesAt] = chip.pixels === 'mono' ? [8, pageByte] : [1, colorBytes];
    const link = await bridge.open(sim.device, { bus, channel: 0 });
    await link.setClock(clockHz, pins);
    await link.setPins([pins.cs, pins.dc].filter((pin) => pin !== undefined).map((pin) => [pin, true]));
    const paged = !windowed && cellHeight > 1 && pagesPay(chip, new Picture({ panel, rotation: 0 }), link.cost);
    const controller = new Controller(chip, panel, { paged }, false);
    const target = { address: 0x3c, pins, nop: chip.commands.nop[0] };
    // Ours is timed from its second frame too, and a bridge can leave part of a frame's work to the next.
    const first = new Runs();
    first.command(target.nop);
    await link.write(first, target);
    const start = sim.stats.busTimeMs;
    for (let i = 1; i < frames.length; i++) {
      const box = boundingBox(frames[i - 1], frames[i], cellHeight);
      if (!box) continue;
      const [x, y, width, height] = whole ? [0, 0, panel.width, panel.height / cellHeight] : box;
      const runs = new Runs();
      const step = paged ? 1 : height;
      for (let row = y; row < y + height; row += step) {
        controller.address(runs, x, row, width, step);
        // Some bridges' times depend on the bytes.
        for (let cell = 0; cell < width * step; cell++)
          runs.push(...bytesAt(frames[i], x + (cell % width), row + Math.floor(cell / width)));
      }
      await link.write(runs, target);
    }
    const ms = sim.stats.busTimeMs - start;
    await link.close();
    return ms;
  });
}

/** Our modelled time, beside that of whole frames and of one bounding box. */
export async function compareTimes(options, frames) {
  const { ms } = await play(options, frames);
  return { ms, whole: await oneBox(options, frames, { whole: true }), box: await oneBox(options, frames, {}) };
}
