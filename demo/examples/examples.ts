import { startGallery } from '../gallery/gallery.js';
import { drawChart } from './chart.js';
import { drawClock } from './clock.js';
import { startCamera, startDrop } from './media.js';
import { startPad } from './pad.js';
import { animate, type Stage } from './stage.js';
import { startLog, startText } from './text.js';

export const EXAMPLES = {
  dashboard: { title: 'Dashboards', start: startGallery },
  canvas: { title: 'Canvas', start: (stage) => animate(stage, 40, drawChart) },
  clock: { title: 'Clock', start: (stage) => animate(stage, 200, drawClock) },
  log: { title: 'Log', start: startLog },
  text: { title: 'Text', start: startText },
  pad: { title: 'Sketch', start: startPad },
  media: { title: 'Your file', start: startDrop },
  camera: { title: 'Camera', start: startCamera },
} satisfies Record<string, { title: string; start(stage: Stage): void }>;

export type ExampleId = keyof typeof EXAMPLES;
