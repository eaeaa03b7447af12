import { messageOf, nameOf, OledError, problem } from '../../errors.js';
import type { Dither } from '../../pixels/quantizer.js';
import { createContext, type Context, type Painter, type Style } from './painter.js';
import { contentOf, painterFor, type Source } from './sources.js';
import { TextPainter } from './text.js';
import { Ticker } from './ticker.js';

const RETRY_MS = 500;
const EVERYTHING = { childList: true, subtree: true, characterData: true, attributes: true };

export interface FollowerListener {
  frame(frame: ImageData, dither: Dither): void;
  /** The content cannot be shown, or can again. */
  error(error: OledError | undefined): void;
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

/** Turns an element's content into frames, for as long as it is in the page. */
export class Follower {
  readonly #host: Element;
  readonly #listener: FollowerListener;
  readonly #ticker = new Ticker(() => this.#tick());
  #observer: MutationObserver | undefined;
  #style: Style | undefined;
  #given: Source | undefined;
  #source: Source | undefined;
  #painter: Painter | undefined;
  #context: Context | undefined;
  #dirty = true;
  #retryAt = 0;

  constructor(host: Element, listener: FollowerListener) {
    this.#host = host;
    this.#listener = listener;
  }

  /** `source` takes the place of the host's children. */
  follow(source: Source | undefined, style: Style): void {
    this.#given = source;
    this.#style = style;
    this.#observer?.disconnect();
    this.#observer = new MutationObserver(() => {
      this.#touch();
      // A hidden tab's timers tick once a second, and this need not wait for one.
      if (document.hidden) this.#tick();
    });
    this.#observer.observe(source instanceof Node ? source : this.#host, EVERYTHING);
    this.#ticker.start();
    this.#touch();
    this.#tick();
  }

  stop(): void {
    this.#ticker.stop();
    this.#observer?.disconnect();
    this.#painter?.dispose?.();
    this.#painter = this.#source = undefined;
  }

  #touch(): void {
    this.#dirty = true;
    this.#retryAt = 0;
  }

  #tick(): void {
    const style = this.#style!;
    if (performance.now() < this.#retryAt) return;
    const dirty = this.#dirty;
    this.#dirty = false;
    let frame: ImageData;
    try {
      if (dirty) this.#choosePainter();
      const { width, height } = style;
      if (this.#context?.canvas.width !== width || this.#context.canvas.height !== height)
        this.#context = createContext(width, height);
      this.#context.clearRect(0, 0, width, height);
      if (!this.#painter?.paint(this.#context, style, dirty)) return;
      frame = this.#context.getImageData(0, 0, width, height);
    } catch (cause) {
      // A canvas that has touched foreign pixels stays unreadable.
      this.#context = undefined;
      this.#retryAt = performance.now() + RETRY_MS;
      return this.#listener.error(explain(cause));
    }
    this.#listener.error(undefined);
    this.#listener.frame(frame, this.#painter.dither);
  }

  #choosePainter(): void {
    const source = this.#given ?? contentOf(this.#host);
    // An element that never had content leaves the panel to those who draw on its display.
    if (source === '' && this.#source === undefined) return;
    const stillText = typeof source === 'string' && this.#painter instanceof TextPainter;
    if (source !== this.#source && !stillText) {
      this.#painter?.dispose?.();
      this.#painter = undefined;
      this.#source = source;
      this.#painter = painterFor(source);
    }
    this.#source = source;
    if (this.#painter instanceof TextPainter) this.#painter.text = source as string;
  }
}
