import { drawText } from 'oled-panel';
import type { Draw } from './host.js';

function drawDial(context: CanvasRenderingContext2D, radius: number, now: Date, color: boolean): void {
  const ray = (turns: number, from: number, to: number, thickness: number): void => {
    const dx = Math.sin(2 * Math.PI * turns);
    const dy = -Math.cos(2 * Math.PI * turns);
    const centre = radius - thickness / 2;
    for (let along = from * radius; along <= to * radius; along++)
      context.fillRect(Math.round(centre + along * dx), Math.round(centre + along * dy), thickness, thickness);
  };
  for (let hour = 0; hour < 12; hour++) ray(hour / 12, hour % 3 ? 0.92 : 0.82, 0.95, 2);
  const minutes = now.getMinutes() + now.getSeconds() / 60;
  ray((now.getHours() + minutes / 60) / 12, 0, 0.45, 3);
  ray(minutes / 60, 0, 0.7, 2);
  if (color) context.fillStyle = '#ff5060';
  ray(now.getSeconds() / 60, -0.15, 0.78, 1);
}

export const drawClock: Draw = (context, color) => {
  const { width, height } = context.canvas;
  const now = new Date();
  // The dial goes beside the digits or above them, where there is room for one.
  const beside = width >= 1.5 * height && height >= 64 ? Math.min(height, width - 50) : 0;
  const above = !beside && height >= 96 ? Math.min(width, height - 32) : 0;
  const x = (beside + width) / 2 + 1;
  const y = (above + height) / 2;
  context.textAlign = 'center';
  drawText(context, now.toTimeString().slice(0, beside || above ? 5 : 8), x, y + (height < 32 ? 5 : 1), 16);
  if (color) context.fillStyle = '#40c8ff';
  if (height >= 32) drawText(context, now.toDateString().slice(0, 10), x, y + 11);
  context.fillStyle = '#fff';
  context.translate(above ? (width - above) >> 1 : 0, above ? 0 : (height - beside) >> 1);
  if (beside || above) drawDial(context, (beside || above) / 2, now, color);
};
