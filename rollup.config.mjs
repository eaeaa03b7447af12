// Bundles what tsc has compiled: the drop-in file, or with SITE set, the demo.
import { nodeResolve } from '@rollup/plugin-node-resolve';
import terser from '@rollup/plugin-terser';

const banner = `/*! oled-panel, MIT License. Includes Lit (Copyright 2017 Google LLC, BSD-3-Clause) and the Tiny5 font
 * (Copyright 2022-2024 The Tiny5 Project Authors, SIL Open Font License 1.1: https://openfontlicense.org). */`;

/** Lit's browser build touches these as it loads, and a server has neither. */
const intro = 'const { HTMLElement = class {}, document = { createTreeWalker() {} } } = globalThis;';

const plugins = [nodeResolve(), terser({ format: { comments: /^! oled-panel/ }, compress: { passes: 2 } })];

const dropIn = (input, file) => ({ input, plugins, output: { file, banner, intro } });

export default [dropIn('dist/lib/index.js', 'dist/oled-panel.js')];
