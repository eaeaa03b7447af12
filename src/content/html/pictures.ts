import { nameOf, OledError } from '../../errors.js';
import { sameWords } from '../../pixels/frame.js';
import { quote } from '../../text.js';
import { drawStretched } from '../fit.js';
import { ImageFeed, type Still } from '../image-feed.js';
import { hasFrame } from '../live.js';
import { livePollDelayMs, sized, wordsOf, type Context, type PainterHost } from '../painter.js';

export type Medium = HTMLCanvasElement | HTMLImageElement | HTMLVideoElement;

/** No panel has a longer side. */
const LONGEST_SIDE = 1024;

/** A copy of a canvas, a video or an image, no larger than its box needs, to embed in the markup. */
export class MediaCopy {
  /** A data URL. The last picture stays while the next one loads. */
  url = '';
  /** An image is on its way, and there is none to show meanwhile. */
  pending = false;
  readonly #element: Medium;
  readonly #host: PainterHost;
  readonly #feed: ImageFeed | undefined;
  #box: [number, number] = [0, 0];
  #unscaled = false;
  #still: Still | undefined;
  #context: Context | undefined;
  #pixels: Int32Array | undefined;

  constructor(element: Medium, host: PainterHost) {
    this.#element = element;
    this.#host = host;
    if (element instanceof HTMLImageElement) this.#feed = new ImageFeed(element, host.wake);
  }

  /** The size of an image's file. */
  get bytes(): number {
    return this.#feed?.file?.size ?? 0;
  }

  pollDelayMs(stillMs: number): number {
    return this.#feed ? this.#feed.pollDelayMs(stillMs) : livePollDelayMs(stillMs);
  }

  /** A side is 0 where the page has no layout to tell it. */
  setBox(width: number, height: number, objectFit: string): void {
    const unscaled = objectFit === 'none' || !width || !height;
    if (width !== this.#box[0] || height !== this.#box[1] || unscaled !== this.#unscaled) this.#still = undefined;
    this.#box = [width, height];
    this.#unscaled = unscaled;
  }

  /** Reads the pixels, and says whether they have changed. What cannot be read is left out, with a warning. */
  update(): boolean {
    const before = this.url;
    try {
      this.#read();
    } catch (cause) {
      const element = this.#element;
      if (!(cause instanceof OledError) && nameOf(cause) !== 'SecurityError') throw cause;
      const name = 'currentSrc' in element ? ` ${quote(element.currentSrc.replace(/^.*\/(?=[^/]+$)|\?.*/g, ''))}` : '';
      this.#host.warn(
        cause instanceof OledError
          ? `${cause.message} ${cause.remedy}`
          : `The <${element.localName}>${name} is left out, since it has pixels from another origin. Serve them from this origin, or with CORS headers and the crossorigin attribute.`,
      );
      // A canvas that has touched foreign pixels stays unreadable.
      this.#context = this.#pixels = undefined;
      this.url = '';
      this.pending = false;
    }
    return this.url !== before;
  }

  close(): void {
    this.#feed?.close();
  }

  #read(): void {
    const [element, feed] = [this.#element, this.#feed];
    if (element instanceof HTMLCanvasElement) return this.#copy(element, element.width, element.height);
    if (element instanceof HTMLVideoElement)
      return hasFrame(element) ? this.#copy(element, element.videoWidth, element.videoHeight) : undefined;
    const still = feed!.read();
    const wanted = Boolean(element.src || element.srcset || element.currentSrc);
    if (!wanted) [this.url, this.#pixels] = ['', undefined];
    this.pending = wanted && !still && !this.url;
    if (!still || (still === this.#still && !feed!.live)) return;
    this.#still = still;
    this.#copy(still.source, still.width, still.height, feed!.file?.type === 'image/svg+xml');
  }

  #copy(source: CanvasImageSource, width: number, height: number, vector = false): void {
    if (!width || !height) return;
    const covering = this.#unscaled ? 1 : Math.max(this.#box[0] / width, this.#box[1] / height);
    const scale = Math.min(vector ? Infinity : 1, covering, LONGEST_SIDE / Math.max(width, height));
    const [across, down] = [width, height].map((side) => Math.max(1, Math.round(side * scale)));
    const context = (this.#context = sized(this.#context, across, down));
    context.clearRect(0, 0, across, down);
    drawStretched(context, source, width, height);
    const pixels = context.getImageData(0, 0, across, down);
    const words = wordsOf(pixels);
    if (sameWords(words, this.#pixels)) return;
    this.#pixels = words;
    const canvas = Object.assign(document.createElement('canvas'), { width: across, height: down });
    canvas.getContext('2d', { willReadFrequently: true })!.putImageData(pixels, 0, 0);
    this.url = canvas.toDataURL();
  }
}

/** Keeps a copy for each medium in the last drawing. */
export class Media {
  readonly #host: PainterHost;
  readonly #copies = new Map<Medium, MediaCopy>();
  readonly #used = new Set<MediaCopy>();

  constructor(host: PainterHost) {
    this.#host = host;
  }

  get pending(): boolean {
    return [...this.#used].some(({ pending }) => pending);
  }

  get(element: Medium): MediaCopy {
    const copy = this.#copies.get(element) ?? new MediaCopy(element, this.#host);
    this.#copies.set(element, copy);
    this.#used.add(copy);
    return copy;
  }

  begin(): void {
    this.#used.clear();
  }

  /** Lets go of those that the drawing did not use. */
  end(): void {
    for (const [element, copy] of this.#copies) {
      if (this.#used.has(copy)) continue;
      copy.close();
      this.#copies.delete(element);
    }
  }

  /** Says whether any has changed. */
  update(): boolean {
    return [...this.#used].filter((copy) => copy.update()).length > 0;
  }

  pollDelayMs(stillMs: number): number {
    return Math.min(...[...this.#used].map((copy) => copy.pollDelayMs(stillMs)));
  }
}
