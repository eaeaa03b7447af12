// Bundles what tsc has compiled: the drop-in files, or with SITE set, the demo.
import { readFileSync } from 'node:fs';
import { nodeResolve } from '@rollup/plugin-node-resolve';
import terser from '@rollup/plugin-terser';

const banner = `/*! oled-panel, MIT License. Includes Lit (Copyright 2017 Google LLC, BSD-3-Clause) and the Tiny5 font
 * (Copyright 2022-2024 The Tiny5 Project Authors, SIL Open Font License 1.1: https://openfontlicense.org). */`;

/** Lit's browser build touches these as it loads, and a server has neither. */
const intro = 'const { HTMLElement = class {}, document = { createTreeWalker() {} } } = globalThis;';

/** Terser gives every private name in a bundle its own short one. Numbering them in each file lets it reuse a few. */
const privateNames = {
  name: 'private-names',
  transform(code) {
    const found = [];
    JSON.stringify(this.parse(code), (_, node) => (node?.type === 'PrivateIdentifier' && found.push(node), node));
    const names = [...new Set(found.map(({ name }) => name))];
    const rename = (text, { name, start, end }) => `${text.slice(0, start)}#p${names.indexOf(name)}${text.slice(end)}`;
    return found.sort((a, b) => b.start - a.start).reduce(rename, code);
  },
};

const minify = terser({ ecma: 2020, format: { comments: /^! oled-panel/ }, compress: { passes: 2 } });
const plugins = [nodeResolve(), privateNames, minify];

const dropIn = (input, file) => ({ input, plugins, output: { file, banner, intro } });

/** Copies files that need no build, given as their paths in the site and in the project. */
const copy = (files) => ({
  name: 'copy',
  generateBundle() {
    for (const [fileName, path] of files) this.emitFile({ type: 'asset', fileName, source: readFileSync(path) });
  },
});

const STATIC = 'index.html style.css icon.svg kiosk/index.html kiosk/style.css kiosk/app.webmanifest'.split(' ');
const files = [...STATIC.map((name) => [name, `demo/${name}`]), ['oled-panel.js', 'dist/oled-panel.js']];

const page = (name, ...more) => ({
  input: `build/${name}`,
  plugins: [nodeResolve(), ...more],
  output: { dir: 'site', entryFileNames: name, banner },
});

export default process.env.SITE
  ? [page('main.js', copy(files), minify), page('kiosk/main.js', minify), page('kiosk/worker.js')]
  : [dropIn('dist/lib/index.js', 'dist/oled-panel.js'), dropIn('dist/lib/setup.js', 'dist/oled-setup.js')];
