/// <reference lib="webworker" />
// Starts the kiosk from its cache, so that it needs no network. Each start fetches the files for the next one.

const worker = self as unknown as ServiceWorkerGlobalScope;
const FILES = ['./', 'main.js', 'style.css', 'app.webmanifest', '../icon.svg'];
const CACHE = `kiosk ${worker.registration.scope}`;

/** All or nothing, so that a page never meets another version's script. */
async function store(): Promise<void> {
  const cache = await caches.open(CACHE);
  await cache.addAll(FILES.map((file) => new Request(file, { cache: 'no-cache' })));
}

async function answer(request: Request): Promise<Response> {
  const wanted = request.mode === 'navigate' ? './' : request;
  return (await caches.match(wanted, { cacheName: CACHE })) ?? fetch(request);
}

worker.addEventListener('install', (event) => event.waitUntil(store().then(() => worker.skipWaiting())));

worker.addEventListener('fetch', (event) => {
  const response = answer(event.request);
  event.respondWith(response);
  // The script is the last file that a start needs. With no network, the old files stay.
  if (event.request.destination === 'script') event.waitUntil(response.then(store).catch(() => {}));
});
