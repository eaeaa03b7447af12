// Serves the site on loopback, straight from the source. A change is rebuilt, and the demo's page reloads.
import { readFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { build, context } from 'esbuild';
import { BUNDLE_OPTIONS, siteOptions } from './site/options.js';

const RELOAD = `new EventSource('/esbuild').addEventListener('change', () => location.reload());`;

/** This goes in the demo alone, since the library also goes into the dashboards that people download. */
const reloadDemo = {
  name: 'reload',
  setup: (build) =>
    build.onLoad({ filter: /demo[\\/]main\.ts$/ }, async ({ path }) => ({
      contents: `${await readFile(path, 'utf8')}\n${RELOAD}`,
      loader: 'ts',
      resolveDir: dirname(path),
    })),
};

/** The demo imports all of the source, so any change to it rebuilds these too. */
const bundleFromSource = ({ entry }) => ({
  sources: [entry],
  make: async () => (await build({ ...BUNDLE_OPTIONS, entryPoints: [entry], write: false })).outputFiles[0].contents,
});

const builder = await context({ ...siteOptions(bundleFromSource, reloadDemo), write: false });
await builder.watch();
const serveOn = (port) => builder.serve({ host: '127.0.0.1', port });
// If the port is taken, any free one will do.
const { port } = await serveOn(Number(process.env.PORT ?? 8000)).catch(() => serveOn(0));
console.log(`The demo is at http://localhost:${port}/`);
