import { drawText } from 'oled-panel';
import type { Draw } from './host.js';

const STEP_MS = 80;

/** Made-up readings from 0 to 1, which wander smoothly. */
const reading = (step: number): number =>
  0.5 + 0.27 * Math.sin(step / 13) + 0.14 * Math.sin(step / 5.3 + 1) + 0.08 * Math.sin(step / 2.1);

/** Sweeps like a heart monitor, so that only the columns at the cursor change. */
function drawSweep(context: CanvasRenderingContext2D, step: number, left: number, top: number): void {
  const width = context.canvas.width - left;
  const height = context.canvas.height - top;
  const level = (at: number): number => Math.round((1 - reading(at)) * (height - 1));
  for (let age = 0; age < width - 6; age++) {
    const y = level(step - age);
    const before = level(step - age - 1);
    const x = left + ((step - age) % width);
    context.fillRect(x, top + Math.min(y, before + 1), 1, Math.max(1, Math.abs(y - before)));
    for (let dot = height - 1; x % 2 === 0 && dot > y + 1; dot -= 2) context.fillRect(x, top + dot, 1, 1);
  }
}

export const drawChart: Draw = (context, color) => {
  const { width, height } = context.canvas;
  const step = Math.floor(Date.now() / STEP_MS);
  const ink = (tint: string): void => void (context.fillStyle = color ? tint : '#fff');
  const slow = reading((step - (step % 12)) / 3);
  const watts = `${(2 + 3 * slow).toFixed(1)} kW`;
  if (height < 32) {
    drawText(context, watts, 0, 13, 16);
    return drawSweep(context, step, 54, 0);
  }

  ink('#ffc440');
  drawText(context, 'SOLAR', 0, 6);
  context.textAlign = 'right';
  drawText(context, new Date().toTimeString().slice(0, width > 70 ? 8 : 5), width + 1, 6);
  context.fillRect(0, 8, width, 1);
  context.textAlign = 'left';
  const tall = height >= 96 && width >= 96;
  const baseline = tall ? 30 : 23;
  ink('#fff');
  drawText(context, watts, 0, baseline, tall ? 24 : 16);

  // The battery goes beside the figure if there is room, and otherwise under it.
  const under = height >= 96;
  const [left, top] = under ? [0, baseline + 7] : [width - 30, 13];
  if (under || width >= 120) {
    const charge = 0.55 + 0.4 * Math.sin(step / 200);
    ink('#50e080');
    context.fillRect(left, top, 28, 10);
    context.clearRect(left + 1, top + 1, 26, 8);
    context.fillRect(left + 2, top + 2, Math.round(24 * charge), 6);
    context.fillRect(left + 28, top + 3, 2, 4);
    context.textAlign = under ? 'left' : 'right';
    drawText(context, `${Math.round(100 * charge)}%`, under ? 35 : left - 2, top + 8);
  }
  ink('#40c8ff');
  drawSweep(context, step, 0, under ? top + 18 : baseline + (height > 40 ? 6 : 2));
};
