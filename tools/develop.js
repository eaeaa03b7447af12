// Serves the demo on loopback, straight from the source. A change is rebuilt, and open pages reload.
import { readFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { context } from 'esbuild';
import { BANNER, STATIC } from './bundles.js';
import { pythonPrograms } from './python-plugin.js';

const RELOAD = `new EventSource('/esbuild').addEventListener('change', () => location.reload());`;

/** Only the pages reload. The library and the feed also go into the dashboards that people download. */
const reloadPages = {
  name: 'reload',
  setup: (build) =>
    build.onLoad({ filter: /demo[\\/](kiosk[\\/])?main\.ts$/ }, async ({ path }) => ({
      contents: `${await readFile(path, 'utf8')}\n${RELOAD}`,
      loader: 'ts',
      resolveDir: dirname(path),
    })),
};

const scripts = {
  main: 'demo/main.ts',
  'kiosk/main': 'demo/kiosk/main.ts',
  'kiosk/worker': 'demo/kiosk/worker.ts',
  feed: 'demo/gallery/feed.ts',
  'oled-panel': 'src/index.ts',
};

const builder = await context({
  entryPoints: [
    ...Object.entries(scripts).map(([out, file]) => ({ in: file, out })),
    ...STATIC.map((name) => ({ in: `demo/${name}`, out: name.replace(/\.\w+$/, '') })),
  ],
  loader: Object.fromEntries(STATIC.map((name) => [name.slice(name.lastIndexOf('.')), 'copy'])),
  alias: {
    'oled-panel': './src/index.ts',
    'oled-panel/driver': './src/driver.ts',
    'oled-panel/setup': './src/setup.ts',
    'oled-panel/simulator': './src/simulator/index.ts',
  },
  // The package's `sideEffects` names built files, and would drop the source that defines the elements.
  ignoreAnnotations: true,
  banner: { js: BANNER },
  bundle: true,
  format: 'esm',
  target: 'es2022',
  outdir: 'site',
  write: false,
  plugins: [reloadPages, pythonPrograms],
});

await builder.watch();
const serveOn = (port) => builder.serve({ host: '127.0.0.1', port });
// If the port is taken, any free one will do.
const { port } = await serveOn(Number(process.env.PORT ?? 8000)).catch(() => serveOn(0));
console.log(`The demo is at http://localhost:${port}/`);
