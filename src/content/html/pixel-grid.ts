// Tells pixel fonts from outline fonts by drawing them, so that a page's own fonts count as well as ours.
import { createContext, type Context } from '../painter.js';

/** Text is drawn this much larger, so that a system's smoothing stays near the edges of a pixel. */
const ZOOM = 4;
const LARGEST = 32;
const SMALLEST = 5;
const MOST_REMEMBERED = 20_000;

let context: Context | undefined;
const answers = new Map<string, boolean>();

/** Whether a character has ink, and fills whole pixels. */
export function isCrisp(font: string, size: number, char: string): boolean {
  const key = font + char;
  const known = answers.get(key);
  if (known !== undefined) return known;
  const side = ZOOM * Math.ceil(1.5 * Math.min(size, LARGEST));
  context ??= createContext(1.5 * ZOOM * LARGEST, 1.5 * ZOOM * LARGEST);
  context.setTransform(ZOOM, 0, 0, ZOOM, 0, 0);
  context.clearRect(0, 0, side, side);
  context.font = font;
  context.fillText(char, 1, Math.min(Math.round(size), LARGEST));
  const { data } = context.getImageData(0, 0, side, side);
  let [crisp, ink] = [true, false];
  for (let y = 0; y < side && crisp; y += ZOOM) {
    for (let x = 0; x < side && crisp; x += ZOOM) {
      let sum = 0;
      for (let i = 0; i < ZOOM * ZOOM; i++) sum += data[4 * ((y + Math.floor(i / ZOOM)) * side + x + (i % ZOOM)) + 3];
      const cover = sum / (255 * ZOOM * ZOOM);
      crisp = cover < 0.2 || cover > 0.8;
      ink ||= cover > 0.8;
    }
  }
  if (answers.size > MOST_REMEMBERED) answers.clear();
  // Until a web font has arrived, the answer is about its stand-in.
  if (document.fonts.check(font, char)) answers.set(key, crisp && ink);
  return crisp && ink;
}

/** The least size at which a family is crisp, if it is a pixel font. `text` helps with one that has no Latin letters. */
export function gridOf(family: string, weight: string, text: string): number | undefined {
  const samples = [['S', 'a', '2'], text.match(/[^\0-\u2e7f]/gu)?.slice(0, 3) ?? []].filter(({ length }) => length);
  for (let size = SMALLEST; size <= LARGEST; size++) {
    const font = `${weight} ${size}px ${JSON.stringify(family)}`;
    if (samples.some((chars) => chars.every((char) => isCrisp(font, size, char)))) return size;
  }
  return undefined;
}

/** What to say of a size that is off a pixel font's grid, if it is. */
export function offGridWarning(family: string, grid: number, size: number): string | undefined {
  const times = size / grid;
  if (Math.abs(times - Math.round(times)) < 0.001) return undefined;
  const good = [Math.floor(times), Math.ceil(times)].filter(Boolean).map((times) => `${times * grid}px`);
  return `The pixel font ${family} is blurred at ${Number(size.toFixed(2))}px. Use ${good.join(' or ')}.`;
}
