import { virtually } from '../support/clock.js';
import { expect, expectGlass } from '../support/expect.js';
import { BLACK, litPixels, paint, pixel, WHITE } from '../support/pictures.js';
import { open } from '../support/rig.js';

const inMark = (x, y) => x >= 20 && x < 30 && y >= 20 && y < 22;
const markOn = (ground, ink) => paint(128, 64, (x, y) => (inMark(x, y) ? ink : ground));

async function glassOf(picture, options) {
  const { sim, display } = await open(options);
  await display.draw(picture);
  return sim.panel.picture();
}

describe('colour on 1-bit glass', () => {
  for (const [name, ground, ink] of [
    ['white on red', [0xdd, 0, 0], WHITE],
    ['red on white', WHITE, [255, 0, 0]],
    ['white on green', [0x4c, 0xaf, 0x50], WHITE],
    ['yellow on blue', [0, 0, 255], [255, 255, 0]],
    ['red on green', [0, 200, 0], [255, 0, 0]],
    ['grey on black', BLACK, [0x66, 0x66, 0x66]],
    ['black on navy', [0, 0, 0x70], BLACK],
  ]) {
    it(
      `shows the edge of ${name}, and changes nothing further off`,
      virtually(async () => {
        const [glass, bare] = [await glassOf(markOn(ground, ink)), await glassOf(markOn(ground, ground))];
        for (let x = 20; x < 30; x++) expect(pixel(glass, x, 20)).to.not.deep.equal(pixel(glass, x, 19));
        const isNear = (x, y) => x >= 19 && x <= 30 && y >= 19 && y <= 22;
        expectGlass(
          { picture: () => glass },
          paint(128, 64, (x, y) => pixel(isNear(x, y) ? glass : bare, x, y)),
        );
      }),
    );
  }

  for (const dither of ['none', 'ordered', 'floyd-steinberg']) {
    it(
      `keeps red and blue marks on black lit, with ${dither}`,
      virtually(async () => {
        for (const ink of [
          [255, 0, 0],
          [0, 0, 255],
        ])
          expect(litPixels(await glassOf(markOn(BLACK, ink), { dither }))).to.equal(20);
      }),
    );
  }

  it(
    'does not thicken or outline a shape with smoothed edges',
    virtually(async () => {
      const row = [0, 110, 255, 255, 150, 0];
      const glass = await glassOf(paint(128, 64, (x) => Array(3).fill(row[x] ?? 0)));
      expect(row.map((_, x) => pixel(glass, x, 9)[0])).to.deep.equal([0, 0, 255, 255, 255, 0]);
    }),
  );

  for (const dither of ['ordered', 'floyd-steinberg']) {
    it(
      `dithers flat colours by luma, with ${dither}`,
      virtually(async () => {
        for (const [color, share] of [
          [[0, 0, 255], 0.114],
          [[255, 0, 0], 0.299],
          [[0, 255, 0], 0.587],
          [[128, 128, 128], 0.5],
        ])
          expect(litPixels(await glassOf(markOn(color, color), { dither })) / 8192).to.be.closeTo(share, 0.02);
      }),
    );
  }
});

describe('the pixel shift', () => {
  for (const [left, top] of [
    [0, 0],
    [125, 61],
    [0, 30],
    [60, 61],
  ]) {
    it(
      `moves a mark at ${left},${top} without cutting it`,
      virtually(async (clock) => {
        const { sim, display } = await open({ shiftMs: 1000 });
        await display.draw(
          paint(128, 64, (x, y) => (x >= left && x < left + 3 && y >= top && y < top + 3 ? WHITE : BLACK)),
        );
        const places = new Set();
        for (let step = 0; step < 9; step++) {
          await clock.sleep(1000);
          expect(litPixels(sim.panel.picture())).to.equal(9);
          places.add(sim.panel.picture().data.findIndex((value, i) => value && i % 4 === 0));
        }
        expect(places.size).to.be.at.least(4);
      }),
    );
  }
});
