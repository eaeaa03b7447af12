// The page only changes its HTML. Connecting, and coming back after a fault, is the elements' work.
import 'oled-panel';
import { Simulator } from 'oled-panel/simulator';

const HALF_HOUR = 1800;

const elements = [...document.querySelectorAll('oled-panel')];
const write = (id: string, text: string): void => void (document.getElementById(id)!.textContent = text);

/** The room is booked for the second half of every hour. */
function update(): void {
  const now = new Date();
  const busy = now.getMinutes() >= 30;
  const left = HALF_HOUR - ((60 * now.getMinutes() + now.getSeconds()) % HALF_HOUR);
  document.querySelector('#status')!.classList.toggle('busy', busy);
  write('status', busy ? 'BUSY' : 'FREE');
  write('left', `${Math.floor(left / 60)}:${String(left % 60).padStart(2, '0')}`);
  write('date', now.toLocaleDateString('en-GB', { weekday: 'short', day: 'numeric', month: 'short' }));
  write('time', now.toTimeString().slice(0, 5));
  document.querySelector('progress')!.value = now.getSeconds();
}

update();
setInterval(update, 1000);

if (new URLSearchParams(location.search).has('simulate')) {
  const sim = new Simulator({ panel: 'ssd1306-128x64', bridge: 'ft232h', realTime: true });
  sim.addPanel({ panel: 'ssd1306-128x64', address: 0x3d });
  for (const element of elements) element.navigator = sim.navigator;
  document.querySelector('#about')!.append(' Here the bridge and both panels are simulated.');
}

document.querySelector('details')!.addEventListener('toggle', () => {
  document.querySelector('pre')!.textContent = elements.map(({ display }) => display?.diagnostics()).join('\n\n');
});

void navigator.serviceWorker?.register('worker.js');
