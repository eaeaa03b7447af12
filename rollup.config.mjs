// Bundles `dist/lib` into the drop-in files, and gives the kiosk example its copies.
import { nodeResolve } from '@rollup/plugin-node-resolve';
import terser from '@rollup/plugin-terser';
import { BANNER as banner } from './tools/banner.js';

/** Lit's browser build touches these as it loads, and a server has neither. */
const intro = 'const { HTMLElement = class {}, document = { createTreeWalker() {} } } = globalThis;';

const plugins = [nodeResolve(), terser({ format: { comments: false, preamble: banner } })];

const dropIn = (input, ...files) => ({ input, plugins, output: files.map((file) => ({ file, banner, intro })) });

export default [
  dropIn('dist/lib/index.js', 'dist/oled-panel.js', 'demo/kiosk/oled-panel.js'),
  dropIn('dist/lib/setup.js', 'dist/oled-setup.js'),
  dropIn('dist/lib/simulator/index.js', 'demo/kiosk/simulator.js'),
];
