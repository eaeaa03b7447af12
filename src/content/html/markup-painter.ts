import { problem } from '../../errors.js';
import { place, within } from '../fit.js';
import {
  MARKUP_FRAME_MS,
  type Change,
  type Context,
  type Painter,
  type Placement,
  type PainterHost,
  type Layout,
} from '../painter.js';
import { maskOf, sample } from './crisp-text.js';
import { Files, loadImage } from './files.js';
import { Media } from './pictures.js';
import type { Declarations } from './properties.js';
import { Serializer, type Stores } from './capture.js';
import { Styles } from './style-cache.js';
import { SVG } from './xml.js';

/** How long a drawing waits for its files, so that quick ones do not flicker in. */
const FILE_PATIENCE_MS = 60;
/** A drawing has no pixels of its own, so it counts as scaled down by this much. */
const HAIRLINES_A_PIXEL = 8;

/** The size that the browser gives an `<svg>`. One that would merely fill its parent has its `viewBox`'s. */
function svgSize(svg: SVGSVGElement, style: Layout): [number, number] {
  const box = svg.viewBox.baseVal;
  const typed = svg.computedStyleMap?.();
  const [width, height] = (['width', 'height'] as const).map((side) => {
    const length = String(typed?.get(side) ?? '') || (svg.getAttribute(side) ?? '');
    return /^[\d.]+(px)?$/.test(length) ? parseFloat(length) : 0;
  });
  if (!box?.width || !box.height) return [width || style.width, height || style.height];
  const scale = width / box.width || height / box.height || 1;
  return [width || scale * box.width, height || scale * box.height];
}

/** HTML or an inline SVG, drawn by way of an SVG image. */
export class MarkupPainter implements Painter {
  readonly dither = 'none';
  readonly #root: HTMLElement | SVGSVGElement;
  /** The root is the element's own layout box. */
  readonly #staged: boolean;
  readonly #stores: Stores;
  #style: Layout | undefined;
  #markup = '';
  #stale = true;
  #moving = false;
  #loading = false;
  #nextAt = 0;
  #waitingSince: number | undefined;
  #ready: ((context: Context) => Placement) | undefined;
  #failure: unknown;

  constructor(root: HTMLElement | SVGSVGElement, host: PainterHost, staged: boolean) {
    this.#root = root;
    this.#staged = staged;
    this.#stores = { host, files: new Files(host), media: new Media(host), styles: new Styles() };
  }

  paint(context: Context, style: Layout, change: Change | undefined): Placement | undefined {
    const [ready, failure] = [this.#ready, this.#failure];
    this.#ready = this.#failure = undefined;
    if (failure) throw failure;
    const restyled = style !== this.#style;
    if (restyled) this.#markup = '';
    this.#style = style;
    if (change === 'anything' || restyled || this.#moving) this.#stores.styles.forget();
    this.#stale ||= change !== undefined || restyled || this.#moving;
    if (!this.#loading && performance.now() >= this.#nextAt && (this.#stale || this.#stores.media.update()))
      this.#read(style);
    return restyled ? undefined : ready?.(context);
  }

  pollDelayMs(stillMs: number): number {
    if (this.#loading) return Infinity;
    const wanted = this.#stale || this.#moving ? 1 : this.#stores.media.pollDelayMs(stillMs);
    return Math.max(wanted, this.#nextAt - performance.now());
  }

  dispose(): void {
    this.#stores.media.begin();
    this.#stores.media.end();
  }

  #read(style: Layout): void {
    const started = performance.now();
    const { files, media } = this.#stores;
    const root = this.#root;
    const [width, height] = this.#sizeOf(style);
    const placement = place(width, height, style);
    const { to, whole } = placement;
    const [across, down] = [whole[2] / width, whole[3] / height];
    files.begin();
    media.begin();
    const snapshot = new Serializer(this.#stores).snapshot(
      root,
      this.#overrides(width, height),
      Math.min(across, down),
    );
    media.end();
    this.#moving = snapshot.moving;
    this.#waitingSince = files.pending || media.pending ? (this.#waitingSince ?? started) : undefined;
    this.#stale = started - this.#waitingSince! < FILE_PATIENCE_MS;
    // Content that is slow to read leaves at least half of the time to the page.
    this.#nextAt =
      started + Math.max(this.#stale ? FILE_PATIENCE_MS / 4 : MARKUP_FRAME_MS, 2 * (performance.now() - started));
    if (this.#stale) return;

    const markup = `<svg xmlns="${SVG}" width="${style.width}" height="${style.height}"><foreignObject width="${width}" height="${height}" overflow="visible" transform="matrix(${across} 0 0 ${down} ${whole[0]} ${whole[1]})">${snapshot.markup}</foreignObject></svg>`;
    if (markup === this.#markup) return;
    this.#markup = markup;
    const mask = maskOf(snapshot.runs, root, whole, style.width, style.height);
    const arrive = (image: HTMLImageElement): void => {
      const draw = (context: Context): void => within(context, to, () => context.drawImage(image, 0, 0));
      if (style !== this.#style) return;
      this.#ready = (context) => {
        draw(context);
        if (mask) sample(context, mask, draw);
        const shrink = Math.max(placement.shrink, root instanceof SVGSVGElement ? HAIRLINES_A_PIXEL : 1);
        return { to, whole: this.#staged ? to : whole, shrink };
      };
    };
    const fail = (): void => {
      const what = root instanceof SVGSVGElement ? 'SVG' : 'HTML';
      this.#failure = problem(
        'bad-source',
        `The ${what} could not be drawn.`,
        'Under a Content-Security-Policy, allow data: in img-src.',
      );
    };
    this.#loading = true;
    // A blob: URL would taint the canvas. In a data: URL only these two characters need escaping.
    void loadImage(`data:image/svg+xml;charset=utf-8,${markup.replace(/[%#]/g, encodeURIComponent)}`)
      .then(arrive, fail)
      .then(() => {
        this.#loading = false;
        this.#stores.host.wake();
      });
  }

  #sizeOf(style: Layout): [number, number] {
    const root = this.#root;
    if (root instanceof SVGSVGElement) return svgSize(root, style);
    if (!root.isConnected)
      throw problem(
        'bad-source',
        'The source is HTML that is not in the page, so it has no styles.',
        'Put it in the page, such as inside an <oled-panel content="html">.',
      );
    return this.#staged
      ? [style.width, style.height]
      : [root.offsetWidth || style.width, root.offsetHeight || style.height];
  }

  /** Puts the root at the image's corner, and shows it even where the page hides it. */
  #overrides(width: number, height: number): Declarations {
    const root = this.#root;
    const { display, opacity } = getComputedStyle(root);
    const svg = root instanceof SVGSVGElement;
    return {
      ...{ position: 'absolute', inset: '0 auto auto 0', margin: '0', zoom: '1', visibility: 'visible' },
      ...{ width: `${width}px`, height: `${height}px`, 'box-sizing': 'border-box' },
      ...{ 'min-width': '0', 'min-height': '0', 'max-width': 'none', 'max-height': 'none' },
      ...(/none|contents/.test(display) && { display: 'block' }),
      ...(opacity === '0' && { opacity: '1' }),
      ...(svg
        ? { padding: '0', 'border-style': 'none' }
        : { transform: 'none', translate: 'none', rotate: 'none', scale: 'none' }),
    };
  }
}
