import type { Device } from '../bridges/device.js';
import { checkOptions, watchDisplay, type WatchOptions } from '../display/open.js';
import type { Display, DisplayState, FrameInfo } from '../display/types.js';
import type { OledError } from '../errors.js';
import type { Frame } from '../pixels/frame.js';
import type { Dither } from '../pixels/quantizer.js';
import { isBlank } from '../settings/values.js';

export interface HolderListener {
  /** The display, or its state, has changed. */
  change(): void;
  error(error: OledError): void;
  frame(info: FrameInfo): void;
}

/** A page that names a new broken file every second must not fill the console, or the memory. */
const MOST_WARNINGS = 50;
/** Five times the standard deviation of an ordinary camera's noise. */
const VIDEO_TOLERANCE = 10;

/** Settles when the elements that have left the page have let go of their panels. */
let departures: Promise<unknown> = Promise.resolve();

/** Keeps one display open with the options that an element has now. */
export class DisplayHolder {
  display: Display | undefined;
  readonly #listener: HolderListener;
  readonly #warnings = new Set<string>();
  #options: WatchOptions | undefined;
  #key = '';
  #turn = Promise.resolve();
  #frame: Frame | undefined;
  #dither: Dither = 'none';
  #filmed = false;
  /** The replugged self of the device in the options. */
  #device: Device | undefined;

  constructor(listener: HolderListener) {
    this.#listener = listener;
  }

  /** Undefined when no display is wanted. Between one display and the next, it is the next one's first state. */
  get state(): Exclude<DisplayState, 'closed'> | undefined {
    const state = this.display?.state ?? (this.#options && (this.#options.device ? 'connecting' : 'searching'));
    return state === 'closed' ? undefined : state;
  }

  /** Bad options throw, and leave the running display as it is. Undefined closes it. */
  configure(options: WatchOptions | undefined): Promise<void> {
    if (options) checkOptions(options);
    const before = this.#options;
    const { contrast, invert = false, device, navigator, ...rest } = options ?? {};
    const key = options ? JSON.stringify({ ...rest, dither: undefined }) : '';
    const sameDevice = device === before?.device && navigator === before?.navigator;
    this.#options = options;
    if (key === this.#key && sameDevice) {
      if (contrast !== before?.contrast) void this.display?.setContrast(contrast);
      if (invert !== (before?.invert ?? false)) void this.display?.setInvert(invert);
      return this.#turn;
    }
    const old = this.display;
    this.#device = device && sameDevice ? (old?.device ?? this.#device) : undefined;
    this.#key = key;
    this.display = undefined;
    const turn: Promise<void> = this.#turn.then(async () => {
      await old?.close();
      if (options) await departures;
      if (turn === this.#turn && this.#options) this.#open(this.#options);
    });
    return (this.#turn = turn);
  }

  /**
   * Closes the display after this task, if `isGone` still says so. Until then no other is opened, since a framework
   * often replaces an element with a new one for the same panel.
   */
  depart(isGone: () => boolean): void {
    const closed = new Promise((resolve) => setTimeout(resolve)).then(() => {
      const { display } = this;
      if (!isGone()) return;
      void this.configure(undefined);
      return display?.close();
    });
    departures = Promise.allSettled([departures, closed]).then(() => {});
  }

  /** `filmed` frames come from a camera or a codec, and so have noise. */
  draw(frame: Frame, dither: Dither, filmed = false): void {
    const { display } = this;
    if (isBlank(this.#options?.tolerance)) display?.setTolerance(filmed ? VIDEO_TOLERANCE : 0);
    this.#filmed = filmed;
    if (dither !== this.#dither) void display?.setDither(dither);
    this.#frame = frame;
    this.#dither = dither;
    if (display?.width === frame.width && display.height === frame.height) void display.draw(frame);
  }

  /** Says a doubt once, in the console and in the diagnostics of this display and later ones. */
  warn(text: string): void {
    if (this.#warnings.has(text) || this.#warnings.size >= MOST_WARNINGS) return;
    this.#warnings.add(text);
    console.warn(`<oled-panel>: ${text}`);
    this.display?.note(`warning: ${text}`);
  }

  #open(options: WatchOptions): void {
    const display = watchDisplay({ ...options, device: this.#device ?? options.device, dither: this.#dither });
    this.display = display;
    for (const text of this.#warnings) display.note(`warning: ${text}`);
    display.addEventListener('state', () => this.#listener.change());
    display.addEventListener('error', ({ detail }) => display === this.display && this.#listener.error(detail));
    display.addEventListener('frame', ({ detail }) => this.#listener.frame(detail));
    if (this.#frame) this.draw(this.#frame, this.#dither, this.#filmed);
    this.#listener.change();
  }
}
