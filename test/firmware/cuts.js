import assert from 'node:assert/strict';
import { difference, noisePicture } from '../support/pictures.js';
import { sleep } from './time.js';

/** For a display with `checkMs: 1000`. The first cut falls between two checks, and the second outlasts several. */
export async function expectBackAfterCuts(panel, display, id) {
  const picture = noisePicture(id, display, 1);
  await display.draw(picture);
  for (const cutMs of [0, 2500]) {
    panel.cutPower();
    await sleep(cutMs);
    panel.restorePower();
    for (let ms = 0; ms < 2500 && difference(panel.picture(), picture); ms += 100) await sleep(100);
    assert.equal(difference(panel.picture(), picture), '', `after a cut of ${cutMs} ms`);
  }
  await display.close();
}
