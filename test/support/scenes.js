import { readFileSync } from 'node:fs';
import { PNG } from 'pngjs';
import { BLACK, paint, seeded, WHITE } from './pictures.js';

const folder = new URL('../fixtures/scenes/', import.meta.url);
const FRAMES = 60;

export const SETS = { 'mono-128x64': 'ssd1306-128x64', 'rgb-128x128': 'ssd1351-128x128' };
export const SCENES = ['clock', 'dashboard', 'sprites', 'ticker', 'log', 'video'];
const baselines = JSON.parse(readFileSync(new URL('baselines.json', folder)));

export function loadScene(set, name) {
  const { width, height, data } = PNG.sync.read(readFileSync(new URL(`${set}/${name}.png`, folder)));
  const size = data.length / FRAMES;
  return Array.from({ length: FRAMES }, (_, i) => ({
    width,
    height: height / FRAMES,
    data: new Uint8ClampedArray(data.subarray(i * size, (i + 1) * size)),
  }));
}

/** The 18 rows, each with the peer that sends least. */
export const ROWS = Object.entries(SETS).flatMap(([set, panel]) =>
  Object.keys(baselines[set].clock).flatMap((bus) =>
    SCENES.map((scene) => {
      const peers = Object.entries(baselines[set][scene][bus]).filter(([, entry]) => entry.how);
      const [peer, { bytes }] = peers.reduce((best, next) => (next[1].bytes < best[1].bytes ? next : best));
      return { set, panel, scene, bus: bus === 'spi' ? 'spi4' : bus, peer, peerBytes: bytes };
    }),
  ),
);

/** Pictures that the planner was not tuned on, and its worst cases. */
export function madeUpScenes(width, height, count = 20) {
  const frames = (lit) =>
    Array.from({ length: count }, (_, t) => paint(width, height, (x, y) => (lit(x, y, t) ? WHITE : BLACK)));
  const random = seeded(7);
  const glyphs = (x, y) =>
    y % 8 < 6 && x % 5 < 4 && x < 40 + seeded(y >> 3)(width - 40) && seeded(x * 4099 + y)(2) === 1;
  return {
    noise: frames(() => random(2)),
    checkerboard: frames((x, y, t) => t % 2 && (x + y) % 2),
    'dot a row': frames((x, y, t) => x === seeded(y * 64 + t)(width)),
    'scattered dots': frames(() => random(300) === 0),
    menu: frames((x, y, t) => glyphs(x, y) !== (y >> 3 === t % (height >> 3))),
    'fixed header': frames((x, y, t) => (y < 10 ? y === 9 || glyphs(x, y) : glyphs(x, y + 64 + 3 * t))),
  };
}
