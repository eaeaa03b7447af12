// The packed tarball, as a program in another folder meets it.
import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { after, before, describe, it } from 'node:test';
import { gzipSync } from 'node:zlib';
import { publint } from 'publint';
import { examplesIn } from '../support/examples.js';

const TYPED = `
import { OledPanel, drawText, type PanelState } from 'oled-panel';
import { openDisplay, panels, type Display } from 'oled-panel/driver';
import { OledSetup } from 'oled-panel/setup';
import { Simulator } from 'oled-panel/simulator';

const element: OledPanel = document.createElement('oled-panel');
const setup: OledSetup = document.createElement('oled-setup');
element.addEventListener('oled-state', ({ detail }) => detail satisfies PanelState);
setup.addEventListener('oled-setup-done', ({ detail }) => (element.panel = detail.definition));
const sim = new Simulator({ panel: 'ssd1306-128x64', bridge: 'ft232h' });
Object.assign(element, { device: sim.device, navigator: sim.navigator } satisfies Partial<OledPanel>);
export const display: Display = await openDisplay({ panel: panels['ssd1306-128x64'], bridge: 'ft232h', device: sim.device });
drawText(new OffscreenCanvas(1, 1).getContext('2d')!, 'Hi', 0, 0);
// @ts-expect-error The state is read-only.
element.state = 'idle';
`;

/** What every later release must still export. */
const EXPORTS = {
  'oled-panel': 'OledError OledPanel drawText',
  'oled-panel/dist/oled-panel.js': 'OledError OledPanel drawText',
  'oled-panel/setup': 'OledSetup htmlFor',
  'oled-panel/dist/oled-setup.js': 'OledSetup htmlFor',
  'oled-panel/simulator': 'Simulator',
  'oled-panel/driver':
    'OledError bridges chooseDevice chromePolicy describeWiring openDisplay panels parseDefinition parseListing resolvePanel stringifyDefinition watchDisplay',
};

describe('the package', () => {
  const folder = mkdtempSync(join(tmpdir(), 'oled-panel-'));
  const installed = join(folder, 'node_modules/oled-panel');
  const write = (name, text) => (writeFileSync(join(folder, name), text), name);
  function node(...args) {
    const { status, stdout, stderr } = spawnSync(process.execPath, args, {
      cwd: folder,
      encoding: 'utf8',
      timeout: 120_000,
    });
    assert.equal(status, 0, stdout + stderr);
    return stdout.trim();
  }

  before(() => {
    execFileSync('npm', ['pack', '--ignore-scripts', '--pack-destination', folder], {
      stdio: 'ignore',
      shell: process.platform === 'win32',
    });
    const { name, version } = JSON.parse(readFileSync('package.json', 'utf8'));
    mkdirSync(installed, { recursive: true });
    execFileSync('tar', ['-xzf', join(folder, `${name}-${version}.tgz`), '-C', installed, '--strip-components=1']);
    // Its one dependency, with no network.
    symlinkSync(resolve('node_modules/lit'), join(folder, 'node_modules/lit'), 'junction');
    write('package.json', '{"type": "module"}');
  });
  after(() => rmSync(folder, { recursive: true }));

  it('is clean under publint', async () =>
    assert.deepEqual((await publint({ pkgDir: installed, pack: false })).messages, []));

  it('has a drop-in file of at most 100 kB gzipped, with the fonts and their licence', () => {
    const file = readFileSync(join(installed, 'dist/oled-panel.js'));
    assert.ok(gzipSync(file).length <= 100_000, String(gzipSync(file).length));
    assert.match(String(file), /Galmuri[^]*Tiny5[^]*SIL Open Font License/);
    assert.match(readFileSync(join(installed, 'LICENSE-FONT'), 'utf8'), /SIL OPEN FONT LICENSE/);
  });

  for (const [entry, names] of Object.entries(EXPORTS)) {
    it(`imports ${entry} in Node`, () =>
      assert.equal(node(write('entry.js', `console.log(...Object.keys(await import('${entry}')))`)), names));
  }

  it("type-checks a program, and the manual's TypeScript", () => {
    const files = [write('typed.ts', TYPED), ...examplesIn('ts').map(({ name, code }) => write(`${name}.ts`, code))];
    const compilerOptions = {
      strict: true,
      noEmit: true,
      module: 'nodenext',
      target: 'es2022',
      types: [],
      moduleDetection: 'force',
    };
    write('tsconfig.json', JSON.stringify({ compilerOptions, files }));
    assert.equal(node(resolve('node_modules/typescript/bin/tsc')), '');
  });

  for (const { name, code } of examplesIn('js')) {
    it(`runs the manual's example ${name}, which prints what it says`, () => {
      const promised = [...code.matchAll(/^\s*console\.log.* \/\/ (.*)/gm)].map(([, output]) => output);
      assert.equal(node(write(`${name}.js`, code)), promised.join('\n'));
    });
  }
});
