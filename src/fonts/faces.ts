import { FACES, UNICODE_RANGE } from './faces.data.js';

/** A font file, with the descriptors of its `@font-face` rule. */
export interface Face {
  family: string;
  /** The value of `src`, with absolute addresses. */
  src: string;
  /** By their CSS names. */
  descriptors: Record<string, string>;
  /** The pixel grid of a font that ships here. Its `unicode-range` is exactly what it has. */
  grid?: number;
}

export const BUILT_IN: readonly Face[] = FACES.map(({ family, weight, size, descent, woff2 }) => ({
  family,
  src: `url("data:font/woff2;base64,${woff2}")`,
  grid: size,
  descriptors: {
    'font-weight': weight,
    'unicode-range': UNICODE_RANGE,
    // Each system reads line heights from another table of the file, so they are stated here.
    'ascent-override': '100%',
    'descent-override': `${(100 * descent) / size}%`,
    'line-gap-override': '0%',
  },
}));

/** Gives the page the `oled-*` families. Made from bytes, they are ready at once and need no `font-src` in a policy. */
export function registerFonts(): void {
  const fonts = globalThis.document?.fonts;
  if (!fonts) return;
  FACES.forEach(({ family, weight, woff2 }, i) => {
    const { descriptors } = BUILT_IN[i];
    const bytes = Uint8Array.from(atob(woff2), (char) => char.charCodeAt(0));
    const metrics = {
      ascentOverride: descriptors['ascent-override'],
      descentOverride: descriptors['descent-override'],
      lineGapOverride: descriptors['line-gap-override'],
    };
    fonts.add(new FontFace(family, bytes, { weight, unicodeRange: UNICODE_RANGE, ...metrics }));
  });
}
