import { badOption } from '../../settings/values.js';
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
  const allowed = 'a size such as 16px, or a CSS font such as bold 14px serif';
  return sizeOf(font) || CSS.supports('font', font) ? font : badOption('font', font, allowed);
}

/** Rectangles instead of a font file, so that no system's smoothing can blur it. */
function pixelFont(context: Context, scale: number): Font {
  const css = `${EM * scale}px sans-serif`;
  const { width } = context.canvas;
  context.font = css;
  const walk = (text: string, x: number, baseline?: number): number => {
    for (const [piece, foreign] of text.matchAll(PIECES)) {
      if (foreign) {
        if (baseline !== undefined) context.fillText(piece, x, baseline);
        x += Math.ceil(context.measureText(piece).width);
        continue;
      }
      for (const column of `${glyphOf(piece)}00`.match(/../g)!) {
        for (let row = 0; baseline !== undefined && x > -scale && x < width && row < GLYPH_ROWS; row++) {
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
  if (sizeOf(font)) return pixelFont(context, Math.max(1, Math.round(sizeOf(font) / EM)));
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
