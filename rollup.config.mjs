// Bundles `dist/lib` into the drop-in files, or with PART=site the demo.
import { readFileSync } from 'node:fs';
import { nodeResolve } from '@rollup/plugin-node-resolve';
import terser from '@rollup/plugin-terser';
import { BANNER as banner, STATIC } from './tools/bundles.js';

/** Lit's browser build touches these as it loads, and a server has neither. */
const intro = 'const { HTMLElement = class {}, document = { createTreeWalker() {} } } = globalThis;';

const minify = terser({ format: { comments: false, preamble: banner } });
const plugins = [nodeResolve(), minify];

const dropIn = (input, ...files) => ({ input, plugins, output: files.map((file) => ({ file, banner, intro })) });

/** Copies files that need no build, given as their paths in the site and in the project. */
const copy = (files) => ({
  name: 'copy',
  generateBundle() {
    for (const [fileName, path] of files) this.emitFile({ type: 'asset', fileName, source: readFileSync(path) });
  },
});

const files = [
  ...STATIC.map((name) => [name, `demo/${name}`]),
  ['oled-panel.js', 'dist/oled-panel.js'],
  ['feed.js', 'build/gallery/feed.js'],
];

const page = (name, ...more) => ({
  input: `build/${name}`,
  plugins: [nodeResolve(), ...more],
  output: { dir: 'site', entryFileNames: name, banner },
});

export default {
  site: [page('main.js', copy(files), minify)],
  package: [
    dropIn('dist/lib/index.js', 'dist/oled-panel.js', 'demo/kiosk/oled-panel.js'),
    dropIn('dist/lib/setup.js', 'dist/oled-setup.js'),
    dropIn('dist/lib/simulator/index.js', 'demo/kiosk/simulator.js'),
  ],
}[process.env.PART ?? 'package'];
