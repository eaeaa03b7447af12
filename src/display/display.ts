import type { About } from '../bridges/bridge.js';
import type { Device } from '../bridges/device.js';
import type { Finder } from '../devices/finder.js';
import { followPage } from './page.js';
import type { Look } from '../controllers/controller.js';
import { problem, toOledError, unplugged, type OledError } from '../errors.js';
import { doubts } from '../panels/doubts.js';
import { vendorContrast } from '../panels/resolve.js';
import type { Frame } from '../pixels/frame.js';
import { Picture } from '../pixels/picture.js';
import { DITHERS, type Dither } from '../pixels/quantizer.js';
import type { Settings } from '../settings/settings.js';
import { boolean, choice, number } from '../settings/values.js';
import { deferred, type Deferred } from '../time.js';
import { Care } from './care.js';
import { SessionKeeper } from './session-keeper.js';
import { Journal } from './journal.js';
import type { Sent, Session } from './session.js';
import type { DisplayEventMap, DisplayState, DisplayStats } from './types.js';

const DIM = 0.25;

const closedError = (): OledError => problem('closed', 'The display is closed.', 'Open a new one.');

/** The newest-frame loop. Callers change what is wanted, and the loop makes the panel match it, whatever fails. */
export class DisplayLoop extends EventTarget {
  readonly width: number;
  readonly height: number;
  state: DisplayState;
  error: OledError | undefined;
  readonly #settings: Settings;
  /** Promises wait for a reconnection instead of rejecting. */
  readonly #patient: boolean;
  readonly #picture: Picture;
  readonly #keeper: SessionKeeper;
  readonly #care: Care;
  readonly #journal = new Journal();
  readonly #listeners = new AbortController();
  readonly #look: Look;
  /** Shared by every change that has yet to go out. */
  #waiter: Deferred | undefined;
  #inFlight: Deferred | undefined;
  #running: Promise<void> | undefined;
  #closing: Promise<void> | undefined;
  #frameWaiting = false;
  #frameSending = false;
  #refreshDue = false;
  #resetDue = false;
  #hidden = false;

  constructor(settings: Settings, finder: Finder, patient: boolean) {
    super();
    this.state = finder.hasDevice ? 'connecting' : 'searching';
    this.#settings = settings;
    this.#patient = patient;
    this.#picture = new Picture(settings);
    this.width = this.#picture.orientation.width;
    this.height = this.#picture.orientation.height;
    this.#look = { on: true, invert: settings.invert, contrast: settings.contrast };
    this.#keeper = new SessionKeeper(settings, this.#picture, finder, {
      take: () => this.#take(),
      opening: () => this.state === 'searching' && this.#setState('connecting'),
      wake: () => this.#wake(),
    });
    this.#care = new Care(settings, {
      rest: () => void this.#request(),
      shift: (by) => void this.#change(() => this.#picture.setShift(by)),
      refresh: () => void this.refresh(),
    });
    this.#doubt(doubts.get(settings.panel));
    const { signal } = this.#listeners;
    finder.listen(
      signal,
      () => this.#keeper.hurry(),
      (device) => this.#keeper.session?.device === device && this.#keeper.session?.lose(unplugged()),
    );
    followPage(signal, {
      hide: () => this.#setHidden(true),
      show: () => this.#setHidden(false),
      resume: () => (this.state === 'connected' ? settings.refreshMs && this.refresh() : this.#keeper.hurry()),
    });
  }

  get address(): number | undefined {
    return this.#keeper.address;
  }

  get device(): Device | undefined {
    return this.#keeper.device;
  }

  get about(): About | undefined {
    return this.#keeper.about;
  }

  get stats(): DisplayStats {
    return { ...this.#journal.stats };
  }

  /** Resolves once the panel is up. */
  start(): Promise<void> {
    return this.#request();
  }

  draw(frame: Frame): Promise<void> {
    try {
      if (this.#closing) throw closedError();
      const { stats } = this.#journal;
      if (!this.#picture.load(frame)) {
        stats.framesUnchanged++;
        return this.state === 'connected'
          ? ((this.#waiter ?? this.#inFlight)?.promise ?? Promise.resolve())
          : this.#request();
      }
      if (this.#frameWaiting) stats.framesDropped++;
      this.#frameWaiting = true;
      this.#care.touch();
      this.#keeper.session?.invalidate();
      // A burst of draws is encoded once, and while the bus is still busy.
      if (this.#running) queueMicrotask(() => this.#frameWaiting && this.#keeper.session?.prepare());
      return this.#request();
    } catch (error) {
      return Promise.reject(error);
    }
  }

  setContrast(level: number | undefined): Promise<void> {
    return this.#change(
      () => (this.#look.contrast = number('contrast', level, 0, 1) ?? vendorContrast(this.#settings.panel)),
    );
  }

  setInvert(invert: boolean): Promise<void> {
    return this.#change(() => (this.#look.invert = boolean('invert', invert)));
  }

  setDither(dither: Dither): Promise<void> {
    return this.#change(() => this.#picture.setDither(choice('dither', dither, DITHERS) ?? 'none'));
  }

  setTolerance(tolerance: number): void {
    this.#picture.tolerance = tolerance;
  }

  sleep(): Promise<void> {
    return this.#change(() => (this.#look.on = false));
  }

  wake(): Promise<void> {
    return this.#change(() => {
      this.#look.on = true;
      this.#care.touch();
    });
  }

  refresh(): Promise<void> {
    return this.#change(() => (this.#refreshDue = true));
  }

  reset(): Promise<void> {
    return this.#change(() => (this.#resetDue = true));
  }

  diagnostics(): string {
    return this.#journal.report(this.#settings, this.state, this.#keeper);
  }

  note(text: string): void {
    this.#journal.note(text);
  }

  close(): Promise<void> {
    return (this.#closing ??= this.#close());
  }

  async #close(): Promise<void> {
    this.#listeners.abort();
    this.#care.stop();
    // The loop sends the frame that is waiting, if it can, and then stops.
    await this.#running;
    this.#keeper.stopWaiting();
    await this.#keeper.drop(true);
    this.#waiter?.reject(closedError());
    this.#setState('closed');
  }

  /** The session is about to encode the picture, so the frame that was waiting can no longer be dropped. */
  #take(): Look {
    this.#frameSending ||= this.#frameWaiting;
    this.#frameWaiting = false;
    const { on, invert, contrast } = this.#look;
    const { rest } = this.#care;
    return { on: on && rest !== 'asleep', invert, contrast: rest === 'awake' ? contrast : contrast * DIM };
  }

  #change(apply: () => unknown): Promise<void> {
    try {
      if (this.#closing) throw closedError();
      apply();
    } catch (error) {
      return Promise.reject(error);
    }
    this.#keeper.session?.invalidate();
    return this.#request();
  }

  #request(): Promise<void> {
    const { promise } = (this.#waiter ??= deferred());
    this.#wake();
    return promise;
  }

  #setHidden(hidden: boolean): void {
    this.#hidden = hidden;
    this.#keeper.hurry();
  }

  #wake(): void {
    // Starting in a microtask lets the caller finish, so two draws in a row make one frame.
    if (!this.#closing) this.#running ??= Promise.resolve().then(() => this.#run());
  }

  async #run(): Promise<void> {
    const connector = this.#keeper;
    for (;;) {
      const { session } = connector;
      if (this.#hidden && this.state !== 'suspended') await this.#suspend();
      else if (this.#hidden) break;
      else if (session?.lost) await this.#fail(session.lost);
      else if (session && this.#waiter) await this.#attempt(() => this.#update(session));
      else if (session || this.#closing || (connector.waiting && (this.#patient || !this.#waiter))) break;
      else await this.#attempt(() => this.#connect());
    }
    this.#running = undefined;
  }

  async #suspend(): Promise<void> {
    this.#keeper.stopWaiting();
    await this.#keeper.drop(this.#settings.offOnPagehide);
    this.#setState('suspended');
  }

  async #connect(): Promise<Sent | undefined> {
    const again = this.#keeper.device !== undefined;
    if (this.state === 'suspended') this.#setState(again ? 'reconnecting' : 'searching');
    const sent = await this.#keeper.connect();
    this.error = undefined;
    if (!sent) {
      this.#keeper.backOff(true);
      this.#setState('searching');
      return undefined;
    }
    if (!again) this.#doubt(this.#settings.bridge.doubt?.(this.#settings.bus, this.#keeper.wiring!.pins));
    if (again) this.#journal.stats.reconnects++;
    this.#refreshDue = false;
    this.#care.refreshed();
    this.#setState('connected');
    return sent;
  }

  #doubt(text: string | undefined): void {
    if (!text) return;
    console.warn(`oled-panel: ${text}`);
    this.#journal.note(`warning: ${text}`);
  }

  #update(session: Session): Promise<Sent> {
    const [reset, refresh] = [this.#resetDue, this.#takeRefresh()];
    this.#resetDue = false;
    return reset ? session.reset(() => this.#take()) : session.update(() => this.#take(), refresh);
  }

  #takeRefresh(): boolean {
    if (!this.#refreshDue) return false;
    this.#refreshDue = false;
    this.#journal.stats.refreshes++;
    this.#care.refreshed();
    return true;
  }

  /** Runs one connection or update, and settles the promises that it answers. */
  async #attempt(work: () => Promise<Sent | undefined>): Promise<void> {
    const updating = this.#keeper.session !== undefined;
    // A patient promise stays in place through failed connections, so months of them pile nothing up.
    const waiter = updating || !this.#patient ? this.#waiter : undefined;
    if (waiter) this.#waiter = undefined;
    this.#inFlight = waiter;
    try {
      const sent = await work();
      if (updating) this.#keeper.succeeded();
      if (sent && this.#frameSending) this.#report(sent);
      waiter?.resolve();
    } catch (cause) {
      const error = toOledError(cause);
      await this.#fail(error);
      if (!waiter) return;
      if (this.#patient && !this.#closing) waiter.resolve((this.#waiter ??= deferred()).promise);
      else waiter.reject(error);
    }
  }

  async #fail(error: OledError): Promise<void> {
    const repeated = error.code === this.error?.code && error.message === this.error.message;
    this.error = error;
    this.#journal.failure(error, repeated);
    this.#setState(error.code === 'device-busy' ? 'busy' : 'reconnecting');
    if (!repeated) this.#emit('error', error);
    await this.#keeper.drop();
    this.#keeper.backOff(this.#patient);
  }

  #report(sent: Sent): void {
    this.#frameSending = false;
    if (sent.rects.length > 0 || sent.scrolled) this.#emit('frame', this.#journal.frame(sent));
    else this.#journal.stats.framesUnchanged++;
  }

  #setState(state: DisplayState): void {
    if (state === this.state) return;
    this.state = state;
    this.#journal.note(state);
    this.#emit('state', state);
  }

  #emit<K extends keyof DisplayEventMap>(type: K, detail: DisplayEventMap[K]['detail']): void {
    this.dispatchEvent(new CustomEvent(type, { detail }));
  }
}
