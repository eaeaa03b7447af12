// A static file server on loopback.
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { extname, join, normalize } from 'node:path';

const TYPES = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript',
  '.mjs': 'text/javascript',
  '.css': 'text/css',
  '.json': 'application/json',
  '.webmanifest': 'application/manifest+json',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
};

/** Serves `folder` under the path `base`. `pages` maps paths to what is served in place of a file, or to a handler. */
export function serve(folder, { port = 0, base = '/', headers = {}, pages = {} } = {}) {
  const server = createServer(async (request, response) => {
    try {
      const path = decodeURIComponent(request.url.split('?')[0]).replace(/\/$/, '/index.html');
      if (!path.startsWith(base)) throw new Error('Outside the site');
      if (typeof pages[path] === 'function') return await pages[path](request, response);
      // From the root, ".." leads nowhere.
      const body = pages[path] ?? (await readFile(join(folder, normalize(`/${path.slice(base.length)}`))));
      response
        .writeHead(200, { 'content-type': TYPES[extname(path)] ?? 'application/octet-stream', ...headers })
        .end(body);
    } catch {
      response.writeHead(404).end('Not found');
    }
  });
  return new Promise((resolve, reject) =>
    server.once('error', reject).listen(port, '127.0.0.1', () => {
      const close = () => new Promise((closed) => server.close(closed).closeAllConnections());
      resolve({ url: `http://localhost:${server.address().port}${base}`, close });
    }),
  );
}
