// Half a pixel of offset doubles every stem of a pixel font. So where there is such text, the image is drawn again at
// three times the size, and one sample is kept for each pixel. Elsewhere that would harm curves and outline fonts.
import { within } from '../fit.js';
import { sized, type Box, type Context } from '../painter.js';
import { isCrisp } from './pixel-grid.js';
import type { FontUse } from './web-fonts.js';

const TIMES = 3;
/** Accents and shadows reach this far outside a line's box. */
const REACH = 2;
/** A text with more changes of font than this is sampled whole. */
const MOST_RUNS = 100;

/** Some text, or the element in whose box it lies. With neither, it may be anywhere. */
export interface TextRun {
  node: Text | Element | undefined;
  font: FontUse;
}

/** Rectangles in the page, each with whether it is sampled. A later one overrides an earlier. */
function regionsOf(runs: TextRun[]): [DOMRect | undefined, sampled: boolean, reach: number][] {
  const crisp: (DOMRect | undefined)[] = [];
  const exact: DOMRect[] = [];
  const smooth: DOMRect[] = [];
  const range = new Range();
  for (const { node, font } of runs) {
    if (!(node instanceof Text)) {
      if (font.pixel) crisp.push(node?.getClientRects().length ? node.getBoundingClientRect() : undefined);
      continue;
    }
    range.selectNodeContents(node);
    const rects = range.getClientRects();
    // Characters that the pixel font lacks come from a system font.
    const foreign = font.pixel
      ? [...node.data.matchAll(/[^\s -\u017f]/gu)].filter(([char]) => !isCrisp(font.css, font.size, char))
      : [];
    for (const rect of rects) (font.pixel ? crisp : smooth).push(rect);
    if (font.pixel && foreign.length === 0) for (const rect of rects) exact.push(rect);
    for (const { index, 0: char } of foreign.length > MOST_RUNS ? [] : foreign) {
      range.setStart(node, index);
      range.setEnd(node, index + char.length);
      smooth.push(range.getBoundingClientRect());
    }
  }
  const mark = (rects: (DOMRect | undefined)[], sampled: boolean, reach: number): ReturnType<typeof regionsOf> =>
    rects.map((rect) => [rect, sampled, reach]);
  return [...mark(crisp, true, REACH), ...mark(smooth, false, 0), ...mark(exact, true, 0)];
}

/** Marks the picture's pixels that are to be sampled. `root` is drawn at `whole`. Undefined if there are none. */
export function maskOf(
  runs: TextRun[],
  root: Element,
  whole: Box,
  width: number,
  height: number,
): Uint8Array | undefined {
  if (!runs.some(({ font }) => font.pixel)) return undefined;
  const mask = new Uint8Array(width * height);
  const origin = root.getBoundingClientRect();
  if (!origin.width || !origin.height) return mask.fill(1);
  const [across, down] = [whole[2] / origin.width, whole[3] / origin.height];
  for (const [rect, sampled, reach] of regionsOf(runs)) {
    if (!rect) mask.fill(1);
    if (!rect) continue;
    const left = Math.max(0, Math.floor(whole[0] + (rect.left - origin.left) * across + 0.01) - reach);
    const right = Math.min(width, Math.ceil(whole[0] + (rect.right - origin.left) * across - 0.01) + reach);
    const top = Math.max(0, Math.floor(whole[1] + (rect.top - origin.top) * down + 0.01) - reach);
    const bottom = Math.min(height, Math.ceil(whole[1] + (rect.bottom - origin.top) * down - 0.01) + reach);
    for (let y = top; y < bottom && left < right; y++) mask.fill(Number(sampled), y * width + left, y * width + right);
  }
  return mask;
}

let large: Context | undefined;

/** Every channel, and the alpha, is 0 or 255. No blend of two colours is, so no edge runs through such a pixel. */
const isPure = (rgba: number): boolean => ((rgba ^ (rgba >>> 1)) & 0x7f7f7f7f) === 0;

/** Replaces the masked pixels that may be blurred. `draw` paints the picture, in the picture's own coordinates. */
export function sample(context: Context, mask: Uint8Array, draw: (context: Context) => void): void {
  const { width, height } = context.canvas;
  const picture = context.getImageData(0, 0, width, height);
  const pixels = new Uint32Array(picture.data.buffer);
  const doubtful: number[] = [];
  let [left, right] = [width, 0];
  for (let i = 0; i < pixels.length; i++) {
    if (!mask[i] || isPure(pixels[i])) continue;
    doubtful.push(i);
    left = Math.min(left, i % width);
    right = Math.max(right, (i % width) + 1);
  }
  if (doubtful.length === 0) return;
  const top = Math.floor(doubtful[0] / width);
  const area: Box = [left, top, right - left, Math.floor(doubtful.at(-1)! / width) + 1 - top];
  const target = (large = sized(large, TIMES * width, TIMES * height));
  target.setTransform(TIMES, 0, 0, TIMES, 0, 0);
  target.clearRect(...area);
  within(target, area, () => draw(target));
  const samples = new Uint32Array(target.getImageData(...(area.map((side) => TIMES * side) as Box)).data.buffer);
  const stride = TIMES * area[2];
  // A middle sample that is like neither neighbour has an edge in it. The one before it rounds as boxes do.
  const clean = (at: number, step: number): number =>
    samples[at] !== samples[at - step] && samples[at] !== samples[at + step] ? at - step : at;
  for (const i of doubtful) {
    const middle = (TIMES * (Math.floor(i / width) - top) + 1) * stride + TIMES * ((i % width) - left) + 1;
    pixels[i] = samples[clean(clean(middle, 1), stride)];
  }
  context.putImageData(picture, 0, 0);
}
