import { drawClock } from './clock.js';
import { drawDashboard } from './dashboard.js';
import { startCamera, startDrop } from './media.js';
import { startPad } from './pad.js';
import { animate, type Stage } from './stage.js';
import { startLog, startText } from './text.js';

export const EXAMPLES = {
  dashboard: { title: 'Dashboard', start: (stage) => animate(stage, 40, drawDashboard) },
  clock: { title: 'Clock', start: (stage) => animate(stage, 200, drawClock) },
  log: { title: 'Log', start: startLog },
  text: { title: 'Text', start: startText },
  pad: { title: 'Drawing pad', start: startPad },
  media: { title: 'Image or video', start: startDrop },
  camera: { title: 'Camera', start: startCamera },
} satisfies Record<string, { title: string; start(stage: Stage): void }>;

export type ExampleId = keyof typeof EXAMPLES;
