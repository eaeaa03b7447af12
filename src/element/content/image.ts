import { problem } from '../../errors.js';
import { quote } from '../../text.js';
import { Animation } from './animation.js';
import { drawFitted, drawPlaced, place, type Box } from './fit.js';
import { createContext, type Context, type Painter, type Style } from './painter.js';

/** Above this many pixels, scaling in one step would hold up the page. */
const LARGE = 2_000_000;
const STILL_OR_VECTOR = /^data:image\/(jpeg|png|svg)|^[^?#]*\.(jpe?g|png|svg)([?#]|$)/i;
const VECTOR = /^data:image\/svg|^[^?#]*\.svg([?#]|$)/i;

/** The image's file, if the page may read it. */
async function fileOf({ currentSrc, crossOrigin }: HTMLImageElement): Promise<Blob | undefined> {
  const [, type, base64] = /^data:([^;,]+);base64,(.{0,2000000})$/s.exec(currentSrc) ?? [];
  // A strict Content-Security-Policy forbids fetching a data URL.
  if (base64) return new Blob([Uint8Array.from(atob(base64), (char) => char.charCodeAt(0))], { type });
  if (crossOrigin === null && !currentSrc.startsWith('data:') && new URL(currentSrc).origin !== location.origin)
    return undefined;
  const response = await fetch(currentSrc, { cache: 'force-cache' });
  return response.ok ? response.blob() : undefined;
}

/** Averages part of a large bitmap down to about 1000 pixels a side, a strip for each task. */
async function shrink(bitmap: ImageBitmap, [x, y, width, height]: Box): Promise<OffscreenCanvas> {
  const step = Math.ceil(height / 1024);
  const context = createContext(Math.min(width, 1024), Math.floor(height / step));
  const rows = Math.ceil(LARGE / 2 / width / step);
  const strip = createContext(width, rows * step);
  for (let row = 0; row < context.canvas.height; row += rows) {
    // Copied first, because Chromium crops a bitmap before it applies the EXIF orientation.
    strip.clearRect(0, 0, width, rows * step);
    strip.drawImage(bitmap, -x, -y - row * step);
    drawPlaced(context, strip.canvas, [0, 0, width, rows * step], [0, row, context.canvas.width, rows]);
    // A message is a task that a hidden tab does not throttle.
    await new Promise((resolve) => {
      const { port1, port2 } = new MessageChannel();
      port1.onmessage = () => resolve(port1.close());
      port2.postMessage(0);
    });
  }
  return context.canvas;
}

/** An `<img>`, still or animated, or an `ImageBitmap`. */
export class ImagePainter implements Painter {
  readonly dither = 'floyd-steinberg';
  readonly #image: HTMLImageElement | ImageBitmap;
  #key = '';
  #animation: Animation | undefined;
  #draw: ((context: Context) => void) | undefined;
  #fresh = false;
  #failure: unknown;

  constructor(image: HTMLImageElement | ImageBitmap) {
    this.#image = image;
  }

  paint(context: Context, style: Style, dirty: boolean): boolean {
    const image = this.#image;
    const element = image instanceof ImageBitmap ? undefined : image;
    // A slotted image is never on screen, so a lazy one would never load.
    if (element?.loading === 'lazy') element.loading = 'eager';
    if (element ? !element.complete || !(element.src || element.srcset) : !image.width) return false;
    const key = `${style.width} ${style.height} ${style.fit} ${element?.naturalWidth} ${element?.currentSrc}`;
    if (key !== this.#key) {
      this.dispose();
      this.#key = key;
      this.#load(style, key).catch((cause: unknown) => {
        const message = `The image ${quote(element?.getAttribute('src') ?? '')} could not be loaded.`;
        if (key === this.#key)
          this.#failure = problem('bad-source', message, 'Check its address and its format.', cause);
      });
    }
    if (this.#failure) throw this.#failure;

    const animation = this.#animation;
    animation?.advance();
    if (animation?.frame && (animation.fresh || dirty)) {
      animation.fresh = false;
      return drawFitted(context, animation.frame, animation.frame.displayWidth, animation.frame.displayHeight, style);
    }
    if (!this.#draw || !(this.#fresh || dirty)) return false;
    this.#fresh = false;
    this.#draw(context);
    return true;
  }

  dispose(): void {
    this.#animation?.close();
    this.#animation = this.#draw = this.#failure = undefined;
    this.#key = '';
  }

  async #load(style: Style, key: string): Promise<void> {
    const image = this.#image;
    const element = image instanceof ImageBitmap ? undefined : image;
    const large = (element ? element.naturalWidth * element.naturalHeight : image.width * image.height) > LARGE;
    if (element && !(large && element.naturalWidth)) await element.decode();
    const url = element?.currentSrc ?? '';
    const wanted = element && !VECTOR.test(url) && (large || !STILL_OR_VECTOR.test(url));
    const file = wanted ? await fileOf(element).catch(() => undefined) : undefined;
    const animation = file && (await Animation.open(file).catch(() => undefined));
    const draw = animation ? undefined : await this.#still(style, large && !VECTOR.test(url), file);
    if (key !== this.#key) return animation?.close();
    this.#animation = animation;
    this.#draw = draw;
    this.#fresh = true;
  }

  async #still(style: Style, large: boolean, file: Blob | undefined): Promise<(context: Context) => void> {
    const image = this.#image;
    // From a file the browser decodes off the main thread. Either way it applies the EXIF orientation.
    const bitmap = image instanceof ImageBitmap ? image : large ? await createImageBitmap(file ?? image) : undefined;
    const { naturalWidth, naturalHeight } = image as HTMLImageElement;
    const { from, to } = place(
      bitmap?.width ?? (naturalWidth || style.width),
      bitmap?.height ?? (naturalHeight || style.height),
      style,
    );
    if (!bitmap || !large) return (context) => drawPlaced(context, image, from, to);
    const small = await shrink(bitmap, from);
    if (bitmap !== image) bitmap.close();
    return (context) => drawPlaced(context, small, [0, 0, small.width, small.height], to);
  }
}
