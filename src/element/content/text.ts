import { badOption } from '../../settings/values.js';
import type { Context, Painter, Style } from './painter.js';
import { TINY5 } from './tiny5.js';

const FAMILY = 'OLED Tiny5';
/** Far more than a panel can show, and little enough to lay out at once. */
const LONGEST = 10_000;
const PIXELS_PER_SECOND = { up: 12, left: 30 };
const PAUSE_MS = 1000;

let face: FontFace | undefined;

/** A font made from bytes needs no `font-src` in a Content-Security-Policy. */
function loadPixelFont(): void {
  face ??= new FontFace(
    FAMILY,
    Uint8Array.from(atob(TINY5), (char) => char.charCodeAt(0)),
  );
  document.fonts.add(face);
}

/** A size alone means the built-in font, which is exact at multiples of 8 pixels. */
export function cssFont(font = '8px'): string {
  const [, size] = /^\s*(\d{1,3})(?:px)?\s*$/i.exec(font) ?? [];
  if (size) return `${size}px "${FAMILY}", sans-serif`;
  return CSS.supports('font', font)
    ? font
    : badOption('font', font, 'a size such as 16px, or a CSS font such as bold 14px serif');
}

/** Breaks at spaces, and inside a word that is too long for a line. */
function wrap(paragraph: string, fits: (line: string) => boolean): string[] {
  const lines = [''];
  const add = (piece: string): void => {
    if (lines.at(-1) && !fits((lines.at(-1) + piece).trimEnd())) lines.push('');
    lines[lines.length - 1] += piece;
  };
  for (const word of paragraph.split(/(?<= )(?! )/)) {
    if (fits(word.trimEnd())) add(word);
    else for (const { segment } of new Intl.Segmenter().segment(word)) add(segment);
  }
  return lines.map((line) => line.trimEnd());
}

/** Plain text. It goes only to `fillText`, so markup in it stays text. */
export class TextPainter implements Painter {
  readonly dither = 'none';
  text = '';
  #key = '';
  #lines: string[] = [];
  #since = 0;
  #offset = 0;
  #fontArrived = false;

  paint(context: Context, style: Style, dirty: boolean): boolean {
    const { width, height, font, scrollText, textAlign, verticalAlign } = style;
    context.font = font;
    // Kerning would move glyphs off the pixel grid.
    context.fontKerning = 'none';
    const key = [width, font, scrollText, verticalAlign, this.text].join();
    const changed = key !== this.#key || this.#fontArrived;
    if (changed) this.#layOut(context, style, key);

    const metrics = context.measureText(scrollText === 'left' ? this.#lines[0] : '');
    const builtIn = font.includes(FAMILY);
    const ascent = builtIn ? Math.round((parseInt(font) * 7) / 8) : Math.round(metrics.fontBoundingBoxAscent);
    const lineHeight = builtIn ? parseInt(font) : ascent + Math.round(metrics.fontBoundingBoxDescent);
    const spare = height - this.#lines.length * lineHeight;
    const sideways = scrollText === 'left' && metrics.width > width;
    const upwards = scrollText === 'up' && spare < 0;
    const lap = sideways ? Math.ceil(metrics.width + 2 * lineHeight) : (this.#lines.length + 1) * lineHeight;
    const seconds = Math.max(0, performance.now() - this.#since - PAUSE_MS) / 1000;
    const offset = sideways || upwards ? Math.floor(seconds * PIXELS_PER_SECOND[sideways ? 'left' : 'up']) % lap : 0;
    if (!changed && !dirty && offset === this.#offset) return false;
    this.#offset = offset;

    context.fillStyle = style.textColor;
    const top = upwards ? -offset : { top: 0, middle: spare >> 1, bottom: spare }[verticalAlign];
    for (const copy of sideways || upwards ? [0, lap] : [0]) {
      this.#lines.forEach((line, i) => {
        const y = top + i * lineHeight + (upwards ? copy : 0);
        if (y < -lineHeight || y > height) return;
        const room = Math.round(width - context.measureText(line).width);
        context.fillText(
          line,
          sideways ? copy - offset : { left: 0, center: room >> 1, right: room }[textAlign],
          y + ascent,
        );
      });
    }
    return true;
  }

  #layOut(context: Context, { width, font, scrollText, verticalAlign }: Style, key: string): void {
    const text = (verticalAlign === 'bottom' ? this.text.slice(-LONGEST) : this.text.slice(0, LONGEST)).normalize();
    if (font.includes(FAMILY)) loadPixelFont();
    const redraw = (): boolean => (this.#fontArrived = true);
    if (key !== this.#key && !document.fonts.check(font, text)) document.fonts.load(font, text).then(redraw, redraw);
    // Scrolling text that is updated, such as a clock, keeps its place.
    this.#since ||= performance.now();
    this.#key = key;
    this.#fontArrived = false;
    context.font = font;
    const fits = (line: string): boolean => context.measureText(line).width <= width;
    this.#lines =
      scrollText === 'left' ? [text.replace(/\s+/g, ' ')] : text.split(/\r\n?|\n/).flatMap((line) => wrap(line, fits));
  }
}
