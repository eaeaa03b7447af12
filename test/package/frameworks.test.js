// The manual's own components, in React and Vue themselves, from the packed tarball.
import assert from 'node:assert/strict';
import { join, resolve } from 'node:path';
import { describe, it } from 'node:test';
import { buildSync } from 'esbuild';
import { compileScript, parse } from 'vue/compiler-sfc';
import { serve } from '../support/serve.js';
import { eventually } from '../support/eventually.js';
import { examplesIn } from '../support/examples.js';
import { litOnGlass, useBrowser } from '../support/pages.js';
import { useTarball } from '../support/tarball.js';

/** The page's own `navigator` has a simulated bridge, so that `autoconnect` has to do its work. */
const RIG = `import { Simulator } from 'oled-panel/simulator';
  const sim = new Simulator({ panel: 'ssd1306-128x64', bridge: 'ft232h' });
  Object.defineProperty(navigator, 'usb', { value: sim.navigator.usb });
  Object.assign(window, { sims: [sim], errors: [] });
  addEventListener('oled-error', ({ detail }) => errors.push(detail.code));`;

const COMPILER = { strict: true, noEmit: true, module: 'preserve', target: 'es2022', types: [], skipLibCheck: true };

describe('frameworks', () => {
  const { folder, write, node } = useTarball('react', 'react-dom', '@types/react', 'vue', 'preact', 'solid-js');
  const visit = useBrowser();

  async function run(program, body) {
    const stdin = { contents: `${RIG}\n${program}`, loader: 'tsx', resolveDir: folder };
    buildSync({ stdin, bundle: true, format: 'esm', jsx: 'automatic', outfile: join(folder, 'app.js') });
    write(
      'index.html',
      '<!doctype html><meta charset="utf-8"><div id="app"></div><script type="module" src="app.js"></script>',
    );
    const server = await serve(folder);
    const checked = async (page) => {
      await body(page);
      assert.deepEqual(await page.evaluate(() => window.errors), []);
    };
    await visit(server.url, checked).finally(server.close);
  }

  /** Each reading lights more than the one before. The second and third come in new elements. */
  async function followsReadings(page) {
    let before = 0;
    for (const [key, reading] of [
      [1, 1],
      [1, 8],
      [2, 88],
      [3, 888],
    ]) {
      await page.evaluate((key, reading) => window.show(key, reading), key, reading);
      await eventually(async () => {
        const [lit] = await litOnGlass(page);
        assert.ok(lit > before);
        assert.equal(await page.$eval('oled-panel', ({ state }) => state), 'connected');
        before = lit;
      });
    }
  }

  it('has JSX typings for React', () => {
    const wrong = `import { useRef } from 'react';
      import type { OledPanel } from 'oled-panel';
      export const Good = () => <oled-panel ref={useRef<OledPanel>(null)} key="a" className="a" rotation="90" noPreview shiftMs={1} />;
      // @ts-expect-error There is no such fit.
      export const Bad = () => <oled-panel fit="squash" />;`;
    const files = [write('Sign.tsx', examplesIn('tsx')[0].code), write('wrong.tsx', wrong)];
    write('tsconfig.json', JSON.stringify({ compilerOptions: { ...COMPILER, jsx: 'react-jsx' }, files }));
    assert.equal(node(resolve('node_modules/typescript/bin/tsc')), '');
  });

  it('runs in React, which hands the panel over when a key changes', () => {
    write('Sign.tsx', examplesIn('tsx')[0].code);
    const program = `import { StrictMode } from 'react';
      import { createRoot } from 'react-dom/client';
      import { Sign } from './Sign.tsx';
      const root = createRoot(app);
      window.show = (key, reading) => root.render(<StrictMode><Sign key={key} reading={reading} /></StrictMode>);`;
    return run(program, followsReadings);
  });

  for (const name of ['preact', 'solid-js']) {
    it(`has a recipe for typings in ${name}`, () => {
      const recipe = examplesIn('ts').find(({ code }) => code.includes("'preact'")).code;
      const uses = `export const Good = () => <oled-panel rotation={90} no-preview><h1>Hi</h1></oled-panel>;
        // @ts-expect-error There is no such fit.
        export const Bad = () => <oled-panel fit="squash" />;`;
      const files = [write('tag.ts', recipe.replaceAll('preact', name)), write('uses.tsx', uses)];
      const compilerOptions = { ...COMPILER, jsx: 'react-jsx', jsxImportSource: name };
      write('tsconfig.json', JSON.stringify({ compilerOptions, files }));
      assert.equal(node(resolve('node_modules/typescript/bin/tsc')), '');
    });
  }

  it('has typings for Vue', () => {
    const wrong = `<script setup lang="ts">import 'oled-panel';</script>
      <template>
        <oled-panel class="a" rotation="90" mirror no-preview />
        <!-- @vue-expect-error There is no such fit. -->
        <oled-panel fit="squash" />
      </template>`;
    const files = [write('Sign.vue', examplesIn('vue')[0].code), write('Wrong.vue', wrong)];
    const vueCompilerOptions = { strictTemplates: true };
    write('tsconfig.json', JSON.stringify({ compilerOptions: COMPILER, vueCompilerOptions, files }));
    assert.equal(node(resolve('node_modules/vue-tsc/bin/vue-tsc.js')), '');
  });

  function compileVue(code) {
    const templateOptions = { compilerOptions: { isCustomElement: (tag) => tag === 'oled-panel' } };
    write(
      'Sign.ts',
      compileScript(parse(code, { templateParseOptions: templateOptions.compilerOptions }).descriptor, {
        id: 'sign',
        inlineTemplate: true,
        templateOptions,
      }).content,
    );
    return `import { h, render } from 'vue';
      import Sign from './Sign.ts';
      window.show = (key, reading) => render(h(Sign, { key, reading }), app);`;
  }

  it('runs in Vue, where a bare autoconnect connects', () =>
    run(compileVue(examplesIn('vue')[0].code), followsReadings));

  it('takes bare flags, a device in a ref, and a number that goes away, in Vue', () => {
    const component = `<script setup>
      import 'oled-panel';
      import { ref } from 'vue';
      defineProps(['reading']);
      const device = ref(window.sims[0].device);
      const panel = ref({ preset: 'ssd1306-128x64' });
      </script>
      <template><oled-panel :panel="panel" bridge="ft232h" :device="device" invert :contrast="reading">HI</oled-panel></template>`;
    return run(compileVue(component), async (page) => {
      const contrast = () => page.evaluate(() => window.sims[0].panel.contrast);
      await page.evaluate(() => window.show(1, undefined));
      await eventually(async () => assert.deepEqual(await litOnGlass(page), [128 * 64 - 17]));
      const usual = await contrast();
      await page.evaluate(() => window.show(1, 0.1));
      await eventually(async () => assert.ok((await contrast()) < usual));
      await page.evaluate(() => window.show(1, undefined));
      await eventually(async () => assert.equal(await contrast(), usual));
    });
  });
});
