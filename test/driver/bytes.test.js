// Counted and modelled figures only. Timed ones are in the benchmark.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { countBytes } from '../bench/bytes.js';
import { compareTimes } from '../bench/link-time.js';
import { label, MAIN_LINKS } from '../support/rig.js';
import { loadScene, madeUpScenes, SCENES } from '../support/scenes.js';

test('no scene takes more bytes than the best peer, and the mean is at most 0.58 of it', async () => {
  const { rows, mean } = await countBytes();
  assert.equal(rows.length, 18);
  for (const { set, bus, scene, ratio } of rows)
    assert.ok(ratio <= (scene === 'log' ? 0.15 : 1), `${set} ${bus} ${scene}: ${ratio}`);
  assert.ok(mean <= 0.58, String(mean));
});

const scenes = {
  ...madeUpScenes(128, 64, 5),
  ...Object.fromEntries(SCENES.map((name) => [name, loadScene('mono-128x64', name).slice(0, 8)])),
};

for (const link of MAIN_LINKS) {
  test(`the plan is no slower than a whole frame or one box on ${label(link)}`, async () => {
    for (const [name, frames] of Object.entries(scenes)) {
      const { ms, whole, box } = await compareTimes({ ...link, panel: 'ssd1306-128x64' }, frames);
      assert.ok(ms <= Math.min(whole, box) + 1e-6, `${name}: ${ms} ms, against ${whole} and ${box}`);
    }
  });
}
