// Takes the manual's pictures: the README's example, the demo, and each symptom on simulated glass.
import { writeFileSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import puppeteer from 'puppeteer-core';
import { serve } from '../../test/support/serve.js';
import { launchOptions } from '../../test/support/browser.js';
import { examplesIn } from '../../test/support/examples.js';

const SH1106 = { panel: 'sh1106-128x64' };
/** What the driver is told, and what is really there. */
const SYMPTOMS = {
  right: [{}, {}],
  noise: [{}, SH1106],
  shifted: [{ pageModeOnly: true }, SH1106],
  mirrored: [{}, { quirks: { mirrored: true } }],
  'upside-down': [{}, { quirks: { upsideDown: true } }],
  rows: [{}, { quirks: { comLayout: 'sequential' } }],
  colors: [{ preset: 'ssd1351-128x96' }, { quirks: { bgr: true } }],
  dark: [{ supplies: ['external'] }, {}],
};

async function glassOf([told, real]) {
  const { openDisplay } = await import('/dist/lib/driver.js');
  const { Simulator } = await import('/dist/lib/simulator/index.js');
  const { drawCard } = await import('/dist/lib/setup/test-card.js');
  const panel = { preset: 'ssd1306-128x64', ...told };
  const sim = new Simulator({ panel: panel.preset, bridge: 'ft232h', ...real });
  const display = await openDisplay({ panel, bridge: 'ft232h', device: sim.device });
  await display.draw(drawCard(display.width, display.height, 'bgr' in (real.quirks ?? {})));
  const { width, height, data } = sim.panel.picture();
  await display.close();
  const canvas = Object.assign(document.createElement('canvas'), { width: 2 * width + 8, height: 2 * height + 8 });
  const context = Object.assign(canvas.getContext('2d'), { imageSmoothingEnabled: false });
  context.fillRect(0, 0, canvas.width, canvas.height);
  context.drawImage(await createImageBitmap(new ImageData(data, width)), 4, 4, 2 * width, 2 * height);
  return canvas.toDataURL().split(',')[1];
}

const readme = examplesIn('html')[0].code.replace('oled-panel.js', 'dist/oled-panel.js');
const server = await serve('.', { pages: { '/index.html': '', '/readme.html': readme } });
const browser = await puppeteer.launch(launchOptions());
const page = await browser.newPage();
await page.goto(server.url);
for (const [name, symptom] of Object.entries(SYMPTOMS))
  writeFileSync(`docs/images/${name}.png`, await page.evaluate(glassOf, symptom), 'base64');

await page.goto(`${server.url}readme.html`);
await setTimeout(1000);
await (await page.$('oled-panel >>> [part=glass]')).screenshot({ path: 'docs/images/greenhouse.png' });

await page.setViewport({ width: 1280, height: 900 });
await page.emulateMediaFeatures([{ name: 'prefers-color-scheme', value: 'dark' }]);
await page.goto(`${server.url}site/?bridge=micropython&dashboard=simple`);
await setTimeout(3500);
await (await page.$('.bench')).screenshot({ path: 'docs/images/demo.png' });
await browser.close();
await server.close();
