// The page only draws. Connecting, and coming back after a fault, is the elements' work.
import 'oled-panel';
import { Simulator } from 'oled-panel/simulator';
import { drawClock } from '../examples/clock.js';
import { drawDashboard } from '../examples/dashboard.js';
import { repeat } from '../examples/stage.js';

const elements = [...document.querySelectorAll('oled-panel')];
const contextOf = (id: string): CanvasRenderingContext2D =>
  document.querySelector<HTMLCanvasElement>(id)!.getContext('2d')!;

repeat(contextOf('#dashboard'), 80, drawDashboard);
repeat(contextOf('#clock'), 250, drawClock);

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
