// The manual's examples for Node, as they are written, over mocks of what lies below each package.
import assert from 'node:assert/strict';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { after, it } from 'node:test';
import { pathToFileURL } from 'node:url';
import { PNG } from 'pngjs';
import { examplesIn } from '../support/examples.js';
import { loadI2cBus, loadUsb3, serialBindingOver } from '../support/npm-mocks.js';
import { litPixels, paint, pixel, WHITE } from '../support/pictures.js';
import { simulate } from '../support/rig.js';

const require = createRequire(import.meta.url);
const [onPi, byUsb, bySerial] = examplesIn('js', 'node');
// Inside the project, the examples find it by its own name.
mkdirSync('build', { recursive: true });
const folder = resolve(mkdtempSync('build/examples-'));
process.chdir(folder);
after(() => {
  process.chdir('../..');
  rmSync(folder, { recursive: true });
});

async function run(t, { name, code }) {
  writeFileSync(join(folder, `${name}.js`), `${code}\nexport { display };`);
  const { display } = await import(pathToFileURL(join(folder, `${name}.js`)));
  t.after(() => display.close());
}

it('draws a PNG and text on a Raspberry Pi', async (t) => {
  const sim = simulate({ bridge: 'i2c-bus' });
  loadI2cBus({ sim });
  writeFileSync('logo.png', PNG.sync.write(paint(64, 64, () => WHITE)));
  await run(t, onPi);
  const glass = sim.panel.picture();
  assert.deepEqual([pixel(glass, 31, 31)[0], pixel(glass, 32, 31)[0]], [255, 0]);
  const text = litPixels(glass) - 32 * 32;
  assert.ok(text > 200 && text % 9 === 0, `The text lights ${text} pixels, in squares of 3 by 3.`);
});

it('draws through a USB bridge', async (t) => {
  const sim = simulate();
  loadUsb3({ sim });
  await run(t, byUsb);
  assert.equal(litPixels(sim.panel.picture()), 128 * 64);
});

it('draws through a serial bridge', async (t) => {
  const sim = simulate({ bridge: 'micropython' });
  const { LinuxBinding, DarwinBinding, WindowsBinding } = require('@serialport/bindings-cpp');
  for (const binding of [LinuxBinding, DarwinBinding, WindowsBinding])
    Object.assign(binding, serialBindingOver(sim, '/dev/ttyACM0'));
  await run(t, bySerial);
  assert.equal(litPixels(sim.panel.picture()), 128 * 64);
});
