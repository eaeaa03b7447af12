// Shows data.json on the panel. Connecting, and coming back after a fault, is the element's work.

const DATA_URL = 'data.json';
const POLL_MS = 5000;
const STALE_AFTER_MS = 15_000;
/** Each of these fields of the data goes into the element with that id. */
const FIELDS = ['title', 'reading', 'note'];
/** The last data is saved, so that a start with no network has something to show. */
const STORAGE_KEY = `kiosk-data ${new URL(DATA_URL, location.href)}`;

const panel = document.querySelector('oled-panel');
let latest = { data: undefined, receivedAt: 0 };

function show() {
  // textContent keeps the data as text, whatever is in it.
  if (latest.data) for (const field of FIELDS) document.getElementById(field).textContent = latest.data[field] ?? '';
  // A clock that has been set back makes the age negative.
  document.getElementById('stale').hidden = Math.abs(Date.now() - latest.receivedAt) < STALE_AFTER_MS;
}

async function poll() {
  try {
    const response = await fetch(DATA_URL, { cache: 'no-store', signal: AbortSignal.timeout(POLL_MS) });
    const data = await response.json();
    if (!response.ok || !FIELDS.some((field) => field in data)) throw new Error('The answer is not the data.');
    latest = { data, receivedAt: Date.now() };
    localStorage.setItem(STORAGE_KEY, JSON.stringify(latest));
  } catch (error) {
    console.warn(`${DATA_URL}: ${error.message}`);
  }
  show();
}

try {
  latest = JSON.parse(localStorage.getItem(STORAGE_KEY)) ?? latest;
  if (latest.data) show();
} catch {
  // With no saved data, the panel waits for the first answer.
}
poll();
setInterval(poll, POLL_MS);

document.querySelector('details').addEventListener('toggle', () => {
  document.querySelector('pre').textContent = panel.display?.diagnostics() ?? 'Not connected.';
});

// With ?simulate in the address, the page runs with no hardware.
if (new URLSearchParams(location.search).has('simulate')) {
  const { Simulator } = await import('./simulator.js');
  window.simulator = new Simulator({ panel: panel.getAttribute('panel'), bridge: panel.getAttribute('bridge') });
  panel.navigator = window.simulator.navigator;
}
