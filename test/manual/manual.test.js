import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, it } from 'node:test';
import { serve } from '../support/serve.js';
import { describeWiring, parseDefinition } from '../../dist/lib/driver.js';
import { generate, PAGES } from '../../tools/docs/generate.js';
import { buildFonts } from '../../tools/fonts/build.js';
import { anchorOf } from '../../tools/site/manual.js';
import { compareWithOptimum } from '../bench/optimum.js';
import { eventually } from '../support/eventually.js';
import { examplesIn } from '../support/examples.js';
import { attachSimulators, litOnGlass, useBrowser } from '../support/pages.js';

const read = (path) => readFileSync(path, 'utf8');

describe('the manual', () => {
  const visit = useBrowser();

  it('has tables, a manifest and a schema that match the source', async () => {
    for (const [path, text] of await generate()) assert.ok(read(path) === text, `${path} is stale: run npm run docs`);
  });

  it('has font data that matches the npm packages', () => {
    for (const [path, text] of buildFonts()) assert.ok(read(path) === text, `${path} is stale: run npm run fonts`);
  });

  it('explains every error code and warning code', () => {
    const union = ['errors', 'warnings']
      .map((name) => /type Oled\w+Code =([^;]+)/.exec(read(`src/${name}.ts`))[1])
      .join();
    for (const code of union.match(/[a-z-]+/g))
      assert.match(read('docs/troubleshooting.md'), new RegExp(`^\\| \`${code}\``, 'm'));
  });

  it("states the planner's worst gap", () =>
    assert.match(read('docs/performance.md'), new RegExp(`${(100 * (compareWithOptimum().worst - 1)).toFixed(1)}%`)));

  it('links only to files and headings that exist', () => {
    const anchorsOf = (path) =>
      read(path)
        .match(/^#+ .*/gm)
        .map((line) => anchorOf(line.replace(/^#+ /, '')));
    for (const page of [...PAGES, 'CONTRIBUTING.md']) {
      for (const [link, path, anchor] of read(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]+))?\)/g)) {
        const target = path ? join(dirname(page), path) : page;
        assert.ok(existsSync(target) && (!anchor || anchorsOf(target).includes(anchor)), `${page}: ${link}`);
      }
    }
  });

  it('explains every state', () => {
    const states = /type DisplayState =([^;]+)/.exec(read('src/display/types.ts'))[1].match(/[a-z]+/g);
    for (const state of [...states.filter((name) => name !== 'closed'), 'idle', 'error'])
      assert.match(read('docs/element.md'), new RegExp(`^\\| \`${state}\``, 'm'));
  });

  it("draws the Pico's wires where the driver expects them", () => {
    const { pins } = describeWiring({ panel: 'ssd1306-128x64', bridge: 'micropython' });
    const named = (signal) => new RegExp(`${pins[signal].replace('GPIO', 'GP')}</text><text[^>]*>${signal}<`, 'i');
    for (const signal of ['scl', 'sda']) assert.match(read('docs/images/pico-wiring.svg'), named(signal));
  });

  it('has definitions that load', () => {
    assert.ok(examplesIn('json').length > 0);
    for (const { code } of examplesIn('json')) assert.ok(parseDefinition(code).width > 0);
  });

  it('shows how to add a CJK pixel font, whose glyphs come out exact', async () => {
    const { code } = examplesIn('html').find(({ code }) => code.includes('Galmuri11'));
    const index = `<!doctype html><script type="module" src="dist/oled-panel.js"></script>${code}`;
    const server = await serve('.', { pages: { '/index.html': index } });
    const bitmaps = read('node_modules/galmuri/dist/Galmuri11.bdf');
    const inkOf = (char) => {
      const [, rows] = new RegExp(`ENCODING ${char.codePointAt(0)}\\s[^]*?BITMAP([^]*?)ENDCHAR`).exec(bitmaps);
      return BigInt(`0x${rows.replace(/\s/g, '')}`)
        .toString(2)
        .replaceAll('0', '').length;
    };
    const body = async (page) => {
      await page.$eval('p', (p) => (p.innerText = p.innerText.replaceAll(' 4', '')));
      await attachSimulators(page);
      const ink = [...'회의실会議室'].reduce((sum, char) => sum + inkOf(char), 0);
      await eventually(async () => assert.deepEqual(await litOnGlass(page), [ink]));
    };
    await visit(server.url, body).finally(server.close);
  });

  for (const { name, code } of examplesIn('html')) {
    it(`has HTML in ${name} that works`, async () => {
      const script = /oled-\w+\.js/.test(code) ? '' : '<script type="module" src="oled-panel.js"></script>';
      const files = ['oled-panel.js', 'oled-setup.js'].map((file) => [`/${file}`, read(`dist/${file}`)]);
      const pages = { '/index.html': `<!doctype html>${script}${code}`, ...Object.fromEntries(files) };
      const server = await serve('.', { pages });
      const body = async (page) => {
        if (code.includes('<oled-setup'))
          return assert.equal(await page.$eval('oled-setup >>> button', (button) => button.textContent), 'Connect');
        await attachSimulators(page);
        await eventually(async () => assert.ok(Math.min(...(await litOnGlass(page))) > 20));
        assert.deepEqual(await page.evaluate(() => window.sims.flatMap(({ misuse }) => misuse)), []);
        assert.deepEqual(await page.$eval('oled-panel', ({ warnings }) => warnings), []);
      };
      await visit(server.url, body).finally(server.close);
    });
  }
});
