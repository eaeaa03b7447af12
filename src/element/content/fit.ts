import { createContext, type Context, type Style } from './painter.js';

export type Box = [x: number, y: number, width: number, height: number];

/** The part of a source that shows, and where it goes. Both are whole pixels, so that nothing is blurred by a shift. */
export function place(width: number, height: number, style: Style): { from: Box; to: Box } {
  const across = style.width / width;
  const down = style.height / height;
  const uniform = { contain: Math.min(across, down), cover: Math.max(across, down), none: 1, fill: 0 }[style.fit];
  const axis = (size: number, room: number, scale: number): number[] => {
    const shown = Math.max(1, Math.min(size, Math.round(room / scale)));
    const drawn = shown < size ? room : Math.max(1, Math.min(room, Math.round(size * scale)));
    return [(size - shown) >> 1, shown, (room - drawn) >> 1, drawn];
  };
  const [sx, sw, dx, dw] = axis(width, style.width, uniform || across);
  const [sy, sh, dy, dh] = axis(height, style.height, uniform || down);
  return { from: [sx, sy, sw, sh], to: [dx, dy, dw, dh] };
}

const halfways = new WeakMap<Context, Context>();

/** Averages on the way down, and keeps pixels square on the way up. */
export function drawPlaced(context: Context, source: CanvasImageSource, from: Box, to: Box): void {
  context.imageSmoothingEnabled = from[2] > to[2] || from[3] > to[3];
  context.imageSmoothingQuality = 'high';
  // The browser averages truly only by powers of two, so the last step is one of those.
  const factor = [4, 2].find((factor) => from[2] >= factor * to[2] && from[3] >= factor * to[3]);
  if (!factor) return context.drawImage(source, ...from, ...to);
  const [width, height] = [factor * to[2], factor * to[3]];
  let halfway = halfways.get(context);
  if (halfway?.canvas.width !== width || halfway.canvas.height !== height) halfway = createContext(width, height);
  halfways.set(context, halfway);
  halfway.globalCompositeOperation = 'copy';
  halfway.imageSmoothingQuality = 'high';
  halfway.drawImage(source, ...from, 0, 0, width, height);
  context.drawImage(halfway.canvas, ...to);
}

/** Says whether there was anything to draw. */
export function drawFitted(
  context: Context,
  source: CanvasImageSource,
  width: number,
  height: number,
  style: Style,
): boolean {
  if (!width || !height) return false;
  const { from, to } = place(width, height, style);
  drawPlaced(context, source, from, to);
  return true;
}
