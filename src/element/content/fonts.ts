import { FACES } from '../../fonts/faces.js';
import { badOption } from '../../settings/values.js';
import { offGridWarning } from './html/pixel-grid.js';
import type { Context } from './painter.js';
import { GLYPHS, SYMBOLS } from './tiny5.js';

/** Lengths are whole pixels. */
export interface Font {
  /** For the characters that the browser draws. */
  css: string;
  ascent: number;
  lineHeight: number;
  measure(text: string): number;
  draw(text: string, x: number, baseline: number): void;
}

const EM = 8;
const GLYPH_ROWS = 10;
/** One character of the built-in font, or a run of others. */
const PIECES = new RegExp(`[ -~\\xa0-\\u017f${SYMBOLS}]|([^ -~\\xa0-\\u017f${SYMBOLS}]+)`, 'g');

const glyphs = GLYPHS.split(',');

function glyphOf(char: string): string {
  const code = char.charCodeAt(0);
  return glyphs[code < 0x80 ? code - 0x20 : code < 0x180 ? code - 0x41 : 0x13f + SYMBOLS.indexOf(char)];
}

/** The size, if `font` is nothing more. That means the built-in font. */
const sizeOf = (font: string): number => Number(/^\s*(\d{1,3})(?:px)?\s*$/i.exec(font)?.[1]);

export function checkFont(font: string): string {
  const allowed = 'a size such as 16px, or a CSS font such as bold 12px oled-12';
  // One of our families needs no size.
  font = String(font).replace(
    /^\s*(bold\s+)?(oled-(?:8|10|12))\s*$/i,
    (_, bold = '', family) => `${bold}${family.slice(5)}px ${family}`,
  );
  return sizeOf(font) || CSS.supports('font', font) ? font : badOption('font', font, allowed);
}

/** What to say if a canvas's `font` is one of ours, at a size that blurs it. */
export function gridWarning(font: string): string | undefined {
  const [, size, family] = /([\d.]+)px "?([\w-]+)/.exec(font) ?? [];
  const face = FACES.find((face) => face.family === family?.toLowerCase());
  return face && offGridWarning(face.family, face.size, Number(size));
}

/** Rectangles instead of a font file, so that no system's smoothing can blur it. Nothing beyond `width` is drawn. */
function pixelFont(context: Context | CanvasRenderingContext2D, size: number, width = Infinity): Font {
  const scale = Math.max(1, Math.round(size / EM));
  const css = `${EM * scale}px sans-serif`;
  context.font = css;
  const walk = (text: string, x: number, baseline?: number): number => {
    for (const [piece, foreign] of text.matchAll(PIECES)) {
      if (foreign) {
        if (baseline !== undefined) context.fillText(piece, x, baseline);
        x += Math.ceil(context.measureText(piece).width);
        continue;
      }
      for (const column of `${glyphOf(piece)}00`.match(/../g)!) {
        for (let row = 0; baseline !== undefined && Math.abs(x) < width && row < GLYPH_ROWS; row++) {
          if ((parseInt(column, 32) >> row) & 1) context.fillRect(x, baseline + (row - EM) * scale, scale, scale);
        }
        x += scale;
      }
    }
    return x;
  };
  return { css, ascent: (EM - 1) * scale, lineHeight: EM * scale, measure: (text) => walk(text, 0), draw: walk };
}

export function selectFont(context: Context, font: string): Font {
  if (sizeOf(font)) return pixelFont(context, sizeOf(font), context.canvas.width);
  context.font = font;
  const metrics = context.measureText('');
  const ascent = Math.round(metrics.fontBoundingBoxAscent);
  return {
    css: font,
    ascent,
    lineHeight: Math.max(1, ascent + Math.round(metrics.fontBoundingBoxDescent)),
    measure: (text) => Math.ceil(context.measureText(text).width),
    draw: (text, x, baseline) => context.fillText(text, x, baseline),
  };
}

/**
 * Draws one line in the built-in pixel font, with the context's `fillStyle` and `textAlign`, and returns its width.
 * `y` is the baseline. `size` is rounded to a multiple of 8, and capitals are five eighths of it high.
 */
export function drawText(
  context: CanvasRenderingContext2D | OffscreenCanvasRenderingContext2D,
  text: string | number,
  x: number,
  y: number,
  size = EM,
): number {
  const line = String(text).normalize();
  const share = { center: 0.5, right: 1, end: 1, left: 0, start: 0 }[context.textAlign];
  context.save();
  context.textAlign = 'left';
  context.textBaseline = 'alphabetic';
  const font = pixelFont(context, size);
  const width = font.measure(line);
  font.draw(line, Math.round(x - share * width), Math.round(y));
  context.restore();
  return width;
}
