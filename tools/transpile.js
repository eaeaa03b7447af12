// Writes `dist/lib` in a fraction of a second, for running one test. It checks no types.
import { readdirSync } from 'node:fs';
import { build } from 'esbuild';
import { INLINED } from './bundles.js';

const options = { outbase: 'src', outdir: 'dist/lib', format: 'esm', target: 'es2022' };
const sources = readdirSync('src', { recursive: true }).filter((name) => name.endsWith('.ts'));
await build({ ...options, entryPoints: sources.map((name) => `src/${name}`) });
await build({ ...options, entryPoints: INLINED.map((name) => `src/${name}.ts`), bundle: true });
