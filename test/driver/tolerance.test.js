import { virtually } from '../support/clock.js';
import { expect, expectError, expectGlass } from '../support/expect.js';
import { cameraScene, paint, pixel } from '../support/pictures.js';
import { open } from '../support/rig.js';

const COLOR = 'ssd1351-128x128';

describe('tolerance', () => {
  it(
    'holds back a change of exactly its size, and no more',
    virtually(async () => {
      const { display } = await open({ panel: 'ssd1351-128x128', tolerance: 16 });
      const sent = [];
      for (const grey of [100, 116, 117]) {
        await display.draw(paint(128, 128, () => [grey, grey, grey]));
        sent.push(display.stats.framesSent);
      }
      expect(sent).to.deep.equal([1, 1, 2]);
    }),
  );

  for (const [panel, whole] of [
    ['ssd1306-128x64', 1024],
    [COLOR, 32_768],
  ]) {
    it(
      `makes a noisy still scene cheap on ${panel}, follows what moves, and is exact after a refresh`,
      virtually(async () => {
        const options = { panel, dither: 'ordered' };
        const [{ sim, display }, exact] = [await open({ ...options, tolerance: 10 }), await open(options)];
        const [first, ...rest] = cameraScene(display.width, display.height, 12);
        await display.draw(first);
        const { bytes } = display.stats;
        for (const [i, frame] of rest.entries()) {
          await display.draw(frame);
          const glass = sim.panel.picture();
          const front = [24, 25, 26, 27, 28, 29, 30, 31].filter((y) => Math.min(...pixel(glass, 2 * i + 9, y)) > 240);
          expect(front.length).to.be.at.least(7);
        }
        expect((display.stats.bytes - bytes) / rest.length).to.be.below(0.1 * whole);
        await display.refresh();
        await exact.display.draw(rest.at(-1));
        expectGlass(sim.panel, exact.sim.panel.picture());
      }),
    );
  }

  it(
    'never lets a slow fade get further out than it says',
    virtually(async () => {
      const { sim, display } = await open({ panel: 'ssd1331-96x64', tolerance: 10 });
      for (let level = 0; level < 60; level++) {
        await display.draw(paint(96, 64, () => [0, level, 0]));
        // The glass has six bits of green, which adds up to 2.
        expect(pixel(sim.panel.picture(), 5, 5)[1]).to.be.closeTo(level, 12);
      }
      expect(display.stats.framesSent).to.be.within(4, 7);
    }),
  );

  it('is from 0 to 255', () => expectError(() => open({ tolerance: 256 }), 'bad-option', '0 to 255'));
});
