import { problem } from '../../errors.js';
import { ImagePainter } from './image.js';
import { canvasPainter, imageDataPainter, videoPainter } from './live.js';
import type { Painter } from './painter.js';
import { SvgPainter } from './svg.js';
import { TextPainter } from './text.js';

/** What an `<oled-panel>` can show. */
export type Source =
  | HTMLCanvasElement
  | HTMLImageElement
  | HTMLVideoElement
  | SVGSVGElement
  | OffscreenCanvas
  | ImageBitmap
  | ImageData
  | string;

const PICTURES = 'canvas, img, video, svg';

function textOf(node: Node): string {
  if (node.nodeType === Node.TEXT_NODE) return node.nodeValue!;
  if (!(node instanceof Element) || node.matches('script, style, template, [hidden]')) return '';
  const text = [...node.childNodes].map(textOf).join('');
  return node.matches('br, p, div, li, h1, h2, h3') ? `${text}\n` : text;
}

/** The first picture among a host's unslotted children, or else their text without the markup's indentation. */
export function contentOf(host: Element): Source {
  const nodes = [...host.childNodes].filter((node) => !(node instanceof Element && node.slot));
  for (const node of nodes) {
    const picture = node instanceof Element && (node.matches(PICTURES) ? node : node.querySelector(PICTURES));
    if (picture) return picture as Source;
  }
  const lines = nodes.map(textOf).join('').trim().split('\n');
  return lines.map((line) => line.trim()).join('\n');
}

export function painterFor(source: Source): Painter {
  if (typeof source === 'string') return new TextPainter();
  if (source instanceof HTMLCanvasElement || source instanceof OffscreenCanvas) return canvasPainter(source);
  if (source instanceof HTMLImageElement || source instanceof ImageBitmap) return new ImagePainter(source);
  if (source instanceof HTMLVideoElement) return videoPainter(source);
  if (source instanceof SVGSVGElement) return new SvgPainter(source);
  if (source instanceof ImageData) return imageDataPainter(source);
  const remedy =
    'Set it to a canvas, img, video or svg element, an OffscreenCanvas, ImageBitmap or ImageData, or a string.';
  throw problem('bad-source', 'The source is nothing that a panel can show.', remedy);
}
