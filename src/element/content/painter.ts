import type { Dither } from '../../pixels/quantizer.js';

export const FITS = ['contain', 'cover', 'fill', 'none'] as const;
export const TEXT_ALIGNS = ['left', 'center', 'right'] as const;
export const VERTICAL_ALIGNS = ['top', 'middle', 'bottom'] as const;
export const TEXT_SCROLLS = ['none', 'up', 'left'] as const;

/** How content is laid on the picture. */
export interface Style {
  width: number;
  height: number;
  fit: (typeof FITS)[number];
  font: string;
  textColor: string;
  textAlign: (typeof TEXT_ALIGNS)[number];
  verticalAlign: (typeof VERTICAL_ALIGNS)[number];
  scrollText: (typeof TEXT_SCROLLS)[number];
}

export type Context = OffscreenCanvasRenderingContext2D;

/** Draws one kind of content. */
export interface Painter {
  /** What suits the content when the page names no dither. */
  readonly dither: Dither;
  /**
   * Draws on a cleared canvas, and says whether it did. It need not if nothing has changed, and must not while it is
   * loading. `dirty` means that the content's markup or the style may have changed.
   */
  paint(context: Context, style: Style, dirty: boolean): boolean;
  dispose?(): void;
}

export function createContext(width: number, height: number): Context {
  return new OffscreenCanvas(width, height).getContext('2d', { willReadFrequently: true })!;
}
