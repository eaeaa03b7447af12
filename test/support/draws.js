import assert from 'node:assert/strict';
import { eventually } from './eventually.js';
import { difference, noisePicture, scribble } from './pictures.js';

/** Draws noise and then a change to it, and holds the glass to each. Returns the last picture. */
export async function expectDraws(display, glass, seed = 1, panel = 'ssd1306-128x64') {
  const first = noisePicture(panel, display, seed);
  const second = scribble(panel, first, seed);
  for (const picture of [first, second]) {
    await display.draw(picture);
    assert.equal(difference(glass.picture(), picture), '');
  }
  return second;
}

export const expectShows = (glass, picture) => eventually(() => assert.equal(difference(glass.picture(), picture), ''));
