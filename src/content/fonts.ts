import { builtInFont, type Font } from '../fonts/draw-text.js';
import { FACES } from '../fonts/faces.js';
import { badOption } from '../settings/values.js';
import { offGridWarning } from './html/pixel-grid.js';
import type { Context } from './painter.js';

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

export function selectFont(context: Context, font: string): Font {
  if (sizeOf(font)) return builtInFont(context, sizeOf(font), context.canvas.width);
  context.font = font;
  const metrics = context.measureText('');
  const ascent = Math.round(metrics.fontBoundingBoxAscent);
  return {
    css: font,
    ascent,
    lineHeight: Math.max(1, ascent + Math.round(metrics.fontBoundingBoxDescent)),
    measure: (text) => Math.ceil(context.measureText(text).width),
    draw(text, x, baseline, rtl) {
      context.direction = rtl ? 'rtl' : 'ltr';
      context.fillText(text, x, baseline);
    },
  };
}
