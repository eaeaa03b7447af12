import { panels } from '../../dist/lib/driver.js';
import { virtually } from './clock.js';
import { expect, expectGlass, expectNoMisuse } from './expect.js';
import { litPixels, noisePicture, scribble, turned } from './pictures.js';
import { label, LINKS, open } from './rig.js';

export const IDS = Object.keys(panels);

/** Draws noise and then changes to it. The glass must be exact after each, and dark after closing. */
export async function conform(clock, options, seed = 1, changes = 1) {
  const { panel, rotation, mirror, color } = options;
  const { sim, display } = await open(options);
  expect(litPixels(sim.panel.picture())).to.equal(0);
  let picture = noisePicture(panel, display, seed, color);
  for (let step = 0; step <= changes; step++) {
    await display.draw(picture);
    expectGlass(sim.panel, turned(picture, rotation, mirror), label(options));
    picture = scribble(panel, picture, seed + step, color);
  }
  await display.close();
  expect(sim.panel.lit).to.equal(false);
  expectNoMisuse(sim);
  expect(clock.timers.size).to.equal(0);
}

/** Each link takes this share of the modules in `npm test`, and a different share from the link before it. */
const SAMPLE = 6;

/** A test for each link, over its sample of the modules, or else over all the others. */
export function conformOnEveryLink(sampled) {
  for (const [i, link] of LINKS.entries()) {
    const fitting = IDS.filter((id) => panels[id].buses[link.bus]);
    it(
      `is exact through ${label(link)}`,
      virtually(async (clock) => {
        for (const panel of fitting.filter((_, at) => ((at + i) % SAMPLE === 0) === sampled))
          await conform(clock, { ...link, panel });
      }),
    );
  }
}
