import { messageOf, nameOf, OledError, problem } from '../errors.js';
import { sameWords } from '../pixels/frame.js';
import type { Dither } from '../pixels/quantizer.js';
import { readChildren } from './children.js';
import { DarkContentCheck } from './dark-content.js';
import { applyCssEffects, cssEffectsOf, type Layer } from './css-effects.js';
import {
  MARKUP_FRAME_MS,
  sized,
  wordsOf,
  type Change,
  type Context,
  type Painter,
  type Placement,
  type PainterHost,
  type Layout,
} from './painter.js';
import { Scheduler } from './scheduler.js';
import { painterFor, type Source } from './sources.js';
import type { LayoutBox } from './layout-box.js';
import { TextPainter } from './text.js';
import { isLineArt, keepThinLines } from './thin-lines.js';
import { ChangeObserver } from './change-observer.js';

/** The browser announces no change of style, such as a class on an ancestor, so styles are read this often. */
const POLL_MS = 950;
/** Content so large that reading it would take more of the page's time than this is read less often. */
const POLL_SHARE = 0.1;
const RETRY_MS = 500;

export interface RendererListener {
  /** Says whether the frame differs from the last. */
  frame(frame: ImageData, dither: Dither, filmed: boolean): boolean;
  /** Whether the last frame lights no pixel. */
  isDark(): boolean;
  /** The content cannot be shown, or can again. */
  error(error: OledError | undefined): void;
  warn(text: string): void;
}

interface Painted {
  frame: ImageData;
  placement: Placement;
}

function explain(cause: unknown): OledError {
  if (cause instanceof OledError) return cause;
  if (nameOf(cause) !== 'SecurityError')
    return problem('bad-source', `The content could not be drawn: ${messageOf(cause)}`, 'Check the source.', cause);
  const remedy = 'Serve it from this origin, or serve it with CORS headers and add the crossorigin attribute.';
  return problem(
    'cross-origin',
    'The content has pixels from another origin, which the browser will not let a page read.',
    remedy,
    cause,
  );
}

/** Turns an element's content into frames, and rests while it is still. */
export class ContentRenderer {
  readonly #element: Element;
  readonly #stage: LayoutBox;
  readonly #listener: RendererListener;
  readonly #scheduler = new Scheduler(() => this.#tick());
  readonly #host: PainterHost = {
    wake: () => this.#watcher && this.#scheduler.now(),
    touch: () => this.#touch('anything'),
    watch: (root) => this.#watcher?.watch(root),
    warn: (text) => this.#listener.warn(text),
  };
  readonly #darkWatch = new DarkContentCheck(() => this.#listener.isDark(), this.#host.warn);
  /** Undefined while it is stopped. */
  #watcher: ChangeObserver | undefined;
  #given: Source | undefined;
  #asked!: Layout;
  /** The style that was asked for, with what the page's CSS adds. It is replaced to force a repaint. */
  #style!: Layout;
  #layers: Layer[] = [];
  #key = '';
  #source: Source | undefined;
  #painter: Painter | undefined;
  #context: Context | undefined;
  /** The last frame as it was painted. A look forgets it, since the same pixels may then need another dither. */
  #lastRead: Int32Array | undefined;
  #pollAt = 0;
  #reworded = false;
  #changedAt = 0;

  constructor(host: Element, stage: LayoutBox, listener: RendererListener) {
    this.#element = host;
    this.#stage = stage;
    this.#listener = listener;
  }

  /** `source` takes the place of the host's children. It applies from the next `start`. */
  configure(source: Source | undefined, style: Layout): void {
    this.#watcher?.stop();
    this.#watcher = undefined;
    this.#given = source;
    this.#asked = style;
    this.#stage.arrange(style);
  }

  start(): void {
    if (this.#watcher || !this.#asked) return;
    this.#watcher = new ChangeObserver((change) => this.#touch(change));
    this.#key = '';
    this.#pollAt = 0;
    this.#tick();
  }

  stop(): void {
    this.#scheduler.stop();
    this.#darkWatch.stop();
    this.#watcher?.stop();
    this.#painter?.dispose?.();
    this.#watcher = this.#painter = undefined;
  }

  #touch(change: Change): void {
    if (change === 'words') this.#reworded = true;
    else this.#pollAt = 0;
    if (this.#watcher) this.#scheduler.soon();
  }

  #tick(): void {
    // A child that is out of the page has no styles, and a move within the page takes it out first.
    if (!this.#element.isConnected) return this.#scheduler.after(RETRY_MS);
    const started = performance.now();
    const change = started >= this.#pollAt ? 'anything' : this.#reworded ? 'words' : undefined;
    this.#reworded = false;
    let painted: Painted | undefined;
    try {
      if (change) this.#look();
      painted = this.#paint(change);
    } catch (cause) {
      // A canvas that has touched foreign pixels stays unreadable.
      this.#context = undefined;
      this.#key = '';
      this.#pollAt = 0;
      this.#scheduler.after(Math.max(RETRY_MS, (performance.now() - started) / POLL_SHARE));
      return this.#listener.error(explain(cause));
    }
    const now = performance.now();
    if (change === 'anything')
      this.#pollAt = this.#watcher!.animating
        ? started + MARKUP_FRAME_MS
        : started + Math.max(POLL_MS, (now - started) / POLL_SHARE);
    if (painted && this.#isNews(painted.frame) && this.#show(painted)) this.#changedAt = now;
    this.#scheduler.after(
      Math.min(Math.max(1, this.#pollAt - now), this.#painter?.pollDelayMs(now - this.#changedAt) ?? Infinity),
    );
    // Last, since the page's listeners may reconfigure the element.
    if (painted) this.#listener.error(undefined);
  }

  /** The listener compares frames too, but only after the search for thin lines, which a still canvas is spared. */
  #isNews(frame: ImageData): boolean {
    const words = wordsOf(frame);
    if (sameWords(words, this.#lastRead)) return false;
    this.#lastRead = words.slice();
    return true;
  }

  /** Says whether the picture has changed. */
  #show({ frame, placement }: Painted): boolean {
    const painter = this.#painter!;
    const { mono, dither: asked } = this.#style;
    const crisp = mono && !asked && painter.dither === 'floyd-steinberg' && isLineArt(frame);
    const dither = asked ?? (crisp ? 'none' : painter.dither);
    if (mono && dither === 'none') keepThinLines(frame, placement);
    const changed = this.#listener.frame(frame, dither, painter.filmed ?? false);
    if (changed && !painter.filmed) this.#darkWatch.see(frame, placement.to);
    return changed;
  }

  #paint(change: Change | undefined): Painted | undefined {
    const { width, height } = this.#style;
    const context = (this.#context = sized(this.#context, width, height));
    context.clearRect(0, 0, width, height);
    const placement = this.#painter?.paint(context, this.#style, change);
    if (!placement) return undefined;
    const { to, whole } = placement;
    if (whole[0] + whole[2] <= to[0] || whole[1] + whole[3] <= to[1])
      this.#host.warn(
        `crop="${this.#style.crop?.join(' ')}" lies outside the content. Give x, y, width and height in the content's own pixels.`,
      );
    applyCssEffects(context, this.#layers, to);
    return { frame: context.getImageData(0, 0, width, height), placement };
  }

  /** Asks the browser what the content is now, and how it looks. */
  #look(): void {
    const [asked, stage, host] = [this.#asked, this.#stage, this.#element];
    this.#lastRead = undefined;
    this.#host.watch(this.#given instanceof Node ? this.#given : host);
    stage.arrange(asked);
    const source = this.#given ?? (asked.content ? stage.box : this.#chooseChild());
    const text = typeof source === 'string' && {
      textColor: stage.resolve('color', asked.textColor),
      font: stage.resolve('font', asked.font),
      rtl: getComputedStyle(host).direction === 'rtl',
    };
    this.#layers = source instanceof Element ? cssEffectsOf(source, host, this.#host.warn) : [];
    const key = JSON.stringify([text, this.#layers]);
    if (key !== this.#key) this.#style = { ...asked, ...text };
    this.#key = key;

    // An element that never had content leaves the panel to those who draw on its display.
    if (source === '' && this.#source === undefined) return;
    if (!this.#painter || (source !== this.#source && !(text && this.#painter instanceof TextPainter))) {
      this.#painter?.dispose?.();
      this.#painter = undefined;
      this.#painter = painterFor(source, this.#host, stage.box);
    }
    this.#source = source;
    if (this.#painter instanceof TextPainter) this.#painter.text = source as string;
  }

  #chooseChild(): Source {
    const { source, drops, hides } = readChildren(this.#stage.box, this.#host.watch);
    if (drops) {
      this.#host.warn(
        'Only the first picture among the children is shown, or else only their text. Add content="html" to show them all.',
      );
    } else if (hides && source === '' && this.#source === undefined) {
      this.#host.warn(
        'The content is hidden, so the panel shows nothing. Unhide it: the element keeps its children off the page.',
      );
    }
    return source;
  }
}
