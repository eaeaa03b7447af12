// Starts the kiosk from a saved copy of its files, so that it needs no network. Each version of the files has a cache
// of its own, named by their hash, and a page gets all of its files from one cache.

/** Add any file that you add to the page. The data is not listed, since it changes by itself. */
const FILES = [
  './',
  'main.js',
  'update.js',
  'style.css',
  'oled-panel.js',
  'simulator.js',
  'app.webmanifest',
  'icon.svg',
];
/** A version must stay the same for this long, so that one that is still being uploaded is not taken. */
const SETTLE_MS = 5000;
const TIMEOUT_MS = 30_000;

const { scope } = self.registration;
const PREFIX = `kiosk ${scope} `;
/** The name of the current version's cache is itself kept in a cache, since a worker can be stopped at any time. */
const POINTER = `${PREFIX}current`;

/** The cache that each open page started from. */
const cacheOfPage = new Map();
let updating;

const currentCache = async () => (await caches.match(scope, { cacheName: POINTER }))?.text();

async function download(file) {
  const response = await fetch(file, { cache: 'no-cache', redirect: 'error', signal: AbortSignal.timeout(TIMEOUT_MS) });
  const body = await response.clone().arrayBuffer();
  // A network's sign-in page answers every address with HTML.
  const isHtml = response.headers.get('content-type')?.includes('html') ?? false;
  const shouldBeHtml = /(\/|\.html)$/.test(file);
  if (!response.ok || body.byteLength === 0 || isHtml !== shouldBeHtml) throw new Error(`${file} is not available.`);
  return { file, response, body };
}

/** Fails unless every file arrives. */
async function downloadVersion() {
  const files = await Promise.all(FILES.map(download));
  const bytes = await new Blob(files.map(({ body }) => body)).arrayBuffer();
  const hash = new Uint8Array(await crypto.subtle.digest('SHA-256', bytes));
  return { files, name: PREFIX + btoa(String.fromCharCode(...hash)) };
}

async function update() {
  const before = await currentCache();
  const { files, name } = await downloadVersion();
  if (name === before) return;
  if (before) {
    await new Promise((resolve) => setTimeout(resolve, SETTLE_MS));
    if ((await downloadVersion()).name !== name) return;
  }
  const cache = await caches.open(name);
  await Promise.all(files.map(({ file, response }) => cache.put(file, response)));
  // This one write switches to the new version.
  await (await caches.open(POINTER)).put(scope, new Response(name));
  // The version before stays, since a page may still be loading from it.
  for (const other of await caches.keys())
    if (other.startsWith(PREFIX) && ![POINTER, name, before].includes(other)) await caches.delete(other);
  if (!before) return;
  for (const page of await self.clients.matchAll({ includeUncontrolled: true }))
    if (page.url.startsWith(scope)) page.postMessage('updated');
}

function updateOnce() {
  updating ??= update().finally(() => (updating = undefined));
  return updating;
}

async function answer({ request, clientId, resultingClientId }) {
  const cacheName = (request.mode !== 'navigate' && cacheOfPage.get(clientId)) || (await currentCache());
  if (resultingClientId) cacheOfPage.set(resultingClientId, cacheName);
  const url = request.url.replace(/index\.html(?=$|[?#])/, '');
  const saved = cacheName && (await caches.match(url, { cacheName, ignoreSearch: true }));
  return saved || fetch(request);
}

self.addEventListener('install', (event) => event.waitUntil(updateOnce().then(() => self.skipWaiting())));
self.addEventListener('fetch', (event) => event.respondWith(answer(event)));
// If the update fails, the saved version goes on.
self.addEventListener('message', (event) => event.waitUntil(updateOnce().catch(() => {})));
