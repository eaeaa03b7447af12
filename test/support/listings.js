import assert from 'node:assert/strict';
import { parseListing } from '../../dist/lib/driver.js';
import { onVirtualClock } from './clock.js';
import { difference, noisePicture } from './pictures.js';
import { openOn, simulate } from './rig.js';

export const glassOf = (id) =>
  (([chip, width, height]) => ({ chip, width: +width, height: +height }))(id.split(/[-x]/));
export const bytesOf = (hex) => hex.split(/[\s,]+/).filter(Boolean);
export const calls = (hex, shape = (byte) => `write_i(0x${byte});`) => bytesOf(hex).map(shape).join('\n');
export const codes = ({ warnings }) => warnings.map(({ code }) => code);
export const sent = ({ commands }) =>
  commands
    .map(({ bytes }) => bytes.map((byte) => byte.toString(16).toUpperCase().padStart(2, '0')).join(' '))
    .join(', ');

export function only(text, id = 'ssd1306-128x64') {
  const listings = parseListing(text, glassOf(id));
  assert.equal(listings.length, 1);
  return listings[0];
}

export const assertWorks = (definition, id) =>
  onVirtualClock(async () => {
    const sim = simulate({ panel: id, supply: definition.supplies[0] });
    const display = await openOn(sim, { panel: definition, bus: sim.bus });
    const picture = noisePicture(id, display, 1);
    await display.draw(picture);
    assert.equal(difference(sim.panel.picture(), picture), '');
    await display.close();
    assert.deepEqual(sim.misuse, []);
  });
