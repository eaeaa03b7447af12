import { onVirtualClock } from '../support/clock.js';
import { difference } from '../support/pictures.js';
import { open } from '../support/rig.js';
import { loadScene, ROWS } from '../support/scenes.js';

/** What the simulator counted for every frame but the first. The glass is checked after each. */
export function play(options, frames) {
  return onVirtualClock(async () => {
    const { sim, display } = await open({ ...options, refreshMs: 0 });
    let start;
    let recording;
    for (const frame of frames) {
      await display.draw(frame);
      start ??= sim.stats;
      recording ??= sim.bus === 'i2c' ? sim.panel.record() : [];
      const wrong = difference(sim.panel.picture(), frame) || sim.misuse[0]?.message;
      if (wrong) throw new Error(`${JSON.stringify(options)}: ${wrong}`);
    }
    const end = sim.stats;
    const transactions = recording.length;
    await display.close();
    return { bytes: end.busBytes - start.busBytes, transactions, ms: end.busTimeMs - start.busTimeMs };
  });
}

export async function countBytes() {
  const rows = [];
  for (const row of ROWS) {
    const { bytes } = await play({ panel: row.panel, bridge: 'ft232h', bus: row.bus }, loadScene(row.set, row.scene));
    rows.push({ ...row, bytes, ratio: bytes / row.peerBytes });
  }
  return { rows, mean: Math.exp(rows.reduce((sum, { ratio }) => sum + Math.log(ratio), 0) / rows.length) };
}

/** The bus bytes of a dithered scene, as a share of the pixel bytes of as many whole frames. */
export function countCamera(panel, [first, ...rest], tolerance) {
  return onVirtualClock(async () => {
    const { display } = await open({ panel, tolerance, dither: 'ordered', refreshMs: 0 });
    await display.draw(first);
    const start = display.stats.bytes;
    for (const frame of rest) await display.draw(frame);
    const { bytes } = display.stats;
    await display.close();
    return (bytes - start) / rest.length / (first.width * first.height * (panel.includes('1351') ? 2 : 1 / 8));
  });
}
