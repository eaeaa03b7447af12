import { idOf } from '../../dist/lib/bridges/device.js';
import { Runs } from '../../dist/lib/buses/runs.js';
import { Hub } from '../../dist/lib/devices/hub.js';
import { CHIPS } from '../../dist/lib/controllers/chips.js';
import { Controller } from '../../dist/lib/controllers/controller.js';
import { usesPages } from '../../dist/lib/encoder/encoder.js';
import { Picture } from '../../dist/lib/pixels/picture.js';
import { resolveSettings } from '../../dist/lib/settings/settings.js';
import { onVirtualClock } from '../support/clock.js';
import { pixel } from '../support/pictures.js';
import { driverOptions, open } from '../support/rig.js';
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

/**
 * Modelled time for a driver that writes one box a frame, in our addressing mode unless `windowed`. It takes over our
 * link after the first frame, so that both start from the same state, down to the packets' serial numbers.
 */
export function oneBox(options, frames, { whole, windowed }) {
  return onVirtualClock(async () => {
    const { sim, display } = await open({ ...options, refreshMs: 0 });
    await display.draw(frames[0]);
    const settings = resolveSettings(driverOptions(options));
    const { panel, pinResolver } = settings;
    const member = { settings, wiring: pinResolver.wiringFor(idOf(sim.device), display.about) };
    const hub = Hub.join(sim.device, member);
    const chip = CHIPS[panel.chip];
    const [cellHeight, bytesAt] = chip.pixels === 'mono' ? [8, pageByte] : [1, colorBytes];
    const target = { address: 0x3c, pins: member.wiring.pins, nop: chip.commands.nop.opcode };
    const start = sim.stats.busTimeMs;
    await hub.run(member, async (link) => {
      const paged = !windowed && usesPages(chip, panel, new Picture(settings), link.cost);
      const controller = new Controller(chip, panel, { paged }, false);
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
    });
    const ms = sim.stats.busTimeMs - start;
    await hub.leave(member);
    await display.close();
    return ms;
  });
}

/** Our modelled time, beside that of whole frames and of one bounding box. */
export async function compareTimes(options, frames) {
  const { ms } = await play(options, frames);
  return { ms, whole: await oneBox(options, frames, { whole: true }), box: await oneBox(options, frames, {}) };
}
