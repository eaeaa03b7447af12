// Writes the demo, the kiosk example and the manual to `site/`, or to the folder that is given. Build the package first.
import { rmSync } from 'node:fs';
import { build } from 'esbuild';
import { siteOptions } from './options.js';

const [outdir] = process.argv.slice(2);
const options = siteOptions(({ built }) => ({ sources: [built] }));
if (!outdir) rmSync(options.outdir, { recursive: true, force: true });
await build({ ...options, outdir: outdir ?? options.outdir, minify: true });
