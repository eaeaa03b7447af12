import { selectFont, type Font } from './fonts.js';
import type { Context, Painter, Style } from './painter.js';

/** Far more than a panel can show, and little enough to lay out at once. */
const LONGEST = 10_000;
const PIXELS_PER_SECOND = { up: 12, left: 30 };
const PAUSE_MS = 1000;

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

/** Plain text. It is only ever drawn, so markup in it stays text. */
export class TextPainter implements Painter {
  readonly dither = 'none';
  text = '';
  #key = '';
  #lines: [text: string, width: number][] = [];
  #since = 0;
  #offset = 0;
  #fontArrived = false;

  paint(context: Context, style: Style, dirty: boolean): boolean {
    const { width, height, scrollText, textAlign, verticalAlign } = style;
    const font = selectFont(context, style.font);
    const { ascent, lineHeight } = font;
    const key = dirty ? [width, style.font, scrollText, verticalAlign, this.text].join() : this.#key;
    const changed = key !== this.#key || this.#fontArrived;
    if (changed) this.#layOut(font, style, key);

    const lines = this.#lines;
    const spare = height - lines.length * lineHeight;
    const sideways = scrollText === 'left' && lines[0][1] > width;
    const upwards = scrollText === 'up' && spare < 0;
    const lap = sideways ? lines[0][1] + 2 * lineHeight : (lines.length + 1) * lineHeight;
    const seconds = Math.max(0, performance.now() - this.#since - PAUSE_MS) / 1000;
    const offset = sideways || upwards ? Math.floor(seconds * PIXELS_PER_SECOND[sideways ? 'left' : 'up']) % lap : 0;
    if (!changed && !dirty && offset === this.#offset) return false;
    this.#offset = offset;

    context.fillStyle = style.textColor;
    // An accent on a capital reaches into the line above, and the first line has none.
    const headroom = spare > 0 && /\p{Lu}\p{M}/u.test(lines[0][0].normalize('NFD')) ? lineHeight >> 3 : 0;
    const top = upwards ? -offset : { top: headroom, middle: spare >> 1, bottom: spare }[verticalAlign];
    for (const copy of sideways || upwards ? [0, lap] : [0]) {
      lines.forEach(([line, length], i) => {
        const y = top + i * lineHeight + (upwards ? copy : 0);
        const x = sideways
          ? copy - offset
          : { left: 0, center: (width - length) >> 1, right: width - length }[textAlign];
        if (y >= -lineHeight && y <= height) font.draw(line, x, y + ascent);
      });
    }
    return true;
  }

  #layOut({ css, measure }: Font, { width, scrollText, verticalAlign }: Style, key: string): void {
    const text = (verticalAlign === 'bottom' ? this.text.slice(-LONGEST) : this.text.slice(0, LONGEST)).normalize();
    const redraw = (): boolean => (this.#fontArrived = true);
    if (key !== this.#key && !document.fonts.check(css, text)) document.fonts.load(css, text).then(redraw, redraw);
    // Scrolling text that is updated, such as a clock, keeps its place.
    this.#since ||= performance.now();
    this.#key = key;
    this.#fontArrived = false;
    const lines =
      scrollText === 'left'
        ? [text.replace(/\s+/g, ' ')]
        : text.split(/\r\n?|\n/).flatMap((line) => wrap(line, (part) => measure(part) <= width));
    this.#lines = lines.map((line) => [line, measure(line)]);
  }
}
