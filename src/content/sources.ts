import { problem } from '../errors.js';
import { MarkupPainter } from './html/markup-painter.js';
import { ImagePainter } from './image.js';
import { canvasPainter, imageDataPainter, videoPainter } from './live.js';
import type { Painter, PainterHost } from './painter.js';
import { TextPainter } from './text.js';

/** What an `<oled-panel>` can show. An element that is not a canvas, image, video or SVG is drawn as HTML. */
export type Source = HTMLElement | SVGSVGElement | OffscreenCanvas | ImageBitmap | ImageData | string;

/** `box` is the element's own layout box. */
export function painterFor(source: Source, host: PainterHost, box: Element): Painter {
  if (typeof source === 'string') return new TextPainter(host);
  if (source instanceof HTMLCanvasElement || source instanceof OffscreenCanvas) return canvasPainter(source);
  if (source instanceof HTMLImageElement || source instanceof ImageBitmap) return new ImagePainter(source, host);
  if (source instanceof HTMLVideoElement) return videoPainter(source);
  if (source instanceof SVGSVGElement || source instanceof HTMLElement)
    return new MarkupPainter(source, host, source === box);
  if (source instanceof ImageData) return imageDataPainter(source);
  const remedy = 'Set it to an element, an OffscreenCanvas, ImageBitmap or ImageData, or a string.';
  throw problem('bad-source', 'The source is nothing that a panel can show.', remedy);
}
