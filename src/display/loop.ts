import type { DeviceFinder } from '../devices/finder.js';
import { expectRelease } from '../devices/handover.js';
import type { Appearance } from '../controllers/controller.js';
import { oledError, toOledError, unplugged, type OledError } from '../errors.js';
import type { Picture } from '../pixels/picture.js';
import { noRoomWarning } from '../pixels/shift.js';
import type { Settings } from '../settings/settings.js';
import { Backlog } from './backlog.js';
import type { Journal } from './journal.js';
import { followPage } from './page.js';
import { SessionKeeper } from './session-keeper.js';
import type { Sent } from './session.js';
import type { DisplayEventMap, DisplayState } from './types.js';

/** What a caller's promise does when the panel cannot be reached: `watchDisplay` waits, and `openDisplay` rejects. */
export type OnFailure = 'wait' | 'reject';

type Step = 'suspend' | 'recover' | 'connect' | 'check' | 'update' | 'rest';

/** What the loop needs of the display that it runs. */
export interface LoopOwner {
  settings: Settings;
  picture: Picture;
  journal: Journal;
  /** How the panel should look now. */
  look(): Appearance;
  /** Every register and the picture have just been sent. */
  restated(): void;
  refresh(): void;
  emit<K extends keyof DisplayEventMap>(type: K, detail: DisplayEventMap[K]['detail']): void;
}

export const closedError = (): OledError => oledError('closed', 'The display is closed.', 'Open a new one.');

/** Makes the panel match what is wanted, whatever fails. It takes one step at a time, and `#nextStep` chooses each. */
export class DisplayLoop {
  /** What users are told. */
  state: DisplayState;
  error: OledError | undefined;
  readonly backlog = new Backlog();
  readonly keeper: SessionKeeper;
  readonly #owner: LoopOwner;
  readonly #onFailure: OnFailure;
  /** Aborted when the display starts to close, which also removes its listeners. */
  readonly #life = new AbortController();
  #page: 'shown' | 'hidden' = 'shown';
  /** Set while the loop is taking steps. */
  #running: Promise<void> | undefined;

  constructor(owner: LoopOwner, finder: DeviceFinder, onFailure: OnFailure) {
    this.state = finder.hasDevice ? 'connecting' : 'searching';
    this.#owner = owner;
    this.#onFailure = onFailure;
    const keeper = (this.keeper = new SessionKeeper(owner.settings, owner.picture, finder, {
      take: this.#take,
      opening: () => this.state === 'searching' && this.#setState('connecting'),
      wake: () => this.#wake(),
    }));
    const setPage = (page: 'shown' | 'hidden'): void => {
      this.#page = page;
      keeper.hurry();
    };
    finder.listen(
      this.#life.signal,
      () => keeper.hurry(),
      (device) => keeper.session?.device === device && keeper.session?.lose(unplugged()),
    );
    followPage(this.#life.signal, {
      hide: () => setPage('hidden'),
      show: () => setPage('shown'),
      resume: () => (this.state === 'connected' ? owner.settings.refreshMs && owner.refresh() : keeper.hurry()),
    });
  }

  get closing(): boolean {
    return this.#life.signal.aborted;
  }

  /** Resolves once the panel shows what is wanted now. */
  request(): Promise<void> {
    this.#wake();
    return this.backlog.request();
  }

  /** While the bus is busy, encodes the waiting frame ahead of its turn. A burst of draws is encoded once. */
  prepare(): void {
    if (this.#running) queueMicrotask(() => this.backlog.frameWaiting && this.keeper.session?.prepare());
  }

  /** Sends the frame that is waiting, if it can, and powers down. */
  close(): Promise<void> {
    const closed = this.#close();
    this.leavesBy(closed);
    return closed;
  }

  /** Makes new displays on this device wait until `left` settles. */
  leavesBy(left: Promise<unknown>): void {
    const { session } = this.keeper;
    if (session) expectRelease(session.device, left);
  }

  async #close(): Promise<void> {
    this.#life.abort();
    await this.#running;
    await this.#letGo(true);
    this.backlog.begin();
    this.backlog.reject(closedError());
    this.#setState('closed');
  }

  #wake(): void {
    // Starting in a microtask lets the caller finish, so two draws in a row make one frame.
    if (!this.closing) this.#running ??= Promise.resolve().then(() => this.#run());
  }

  async #run(): Promise<void> {
    for (let step = this.#nextStep(); step !== 'rest'; step = this.#nextStep()) {
      if (step === 'suspend') await this.#suspend();
      else if (step === 'recover') await this.#fail(this.keeper.explain(this.keeper.session!.lost!));
      else if (step === 'check') await this.#check();
      else await this.#attempt(step);
    }
    this.#running = undefined;
  }

  #nextStep(): Step {
    const { hasRequests } = this.backlog;
    if (this.#page === 'hidden') return this.state === 'suspended' ? 'rest' : 'suspend';
    switch (this.keeper.phase) {
      case 'lost':
        return 'recover';
      case 'up':
        if (this.keeper.checkDue && !this.closing) return 'check';
        return hasRequests ? 'update' : 'rest';
      case 'down':
        return this.closing ? 'rest' : 'connect';
      case 'backing-off':
        // A request that would be rejected gets an attempt of its own first.
        return hasRequests && this.#onFailure === 'reject' && !this.closing ? 'connect' : 'rest';
    }
  }

  /** Runs a step that can fail, and settles the promises that it answers. */
  async #attempt(step: 'connect' | 'update'): Promise<void> {
    const { backlog } = this;
    const waits = this.#onFailure === 'wait';
    // A promise that waits stays in the backlog while connecting, so months of failed attempts pile nothing up.
    if (step === 'update' || !waits) backlog.begin();
    try {
      const sent = await (step === 'update' ? this.#update() : this.#connect());
      if (sent && backlog.frameArrived()) this.#report(sent);
      backlog.resolve();
    } catch (cause) {
      const error = this.keeper.explain(toOledError(cause));
      if (error.code !== 'closed') await this.#fail(error);
      if (waits && !this.closing) backlog.postpone();
      else backlog.reject(error);
    }
  }

  /** Resolves with what the start-up sent, or with nothing if there is no device to try. */
  async #connect(): Promise<Sent | undefined> {
    const { keeper } = this;
    const again = keeper.device !== undefined;
    if (this.state === 'suspended') this.#setState(again ? 'reconnecting' : 'searching');
    const sent = await keeper.connect(this.#life.signal);
    this.error = undefined;
    if (sent) {
      if (again) this.#owner.journal.stats.reconnects++;
      this.#updateWarnings();
      this.backlog.restated();
      this.#owner.restated();
    } else if (this.closing) {
      throw closedError();
    } else {
      keeper.backOff(true);
    }
    this.#setState(sent ? 'connected' : 'searching');
    return sent;
  }

  async #update(): Promise<Sent> {
    const session = this.keeper.session!;
    const repair = this.backlog.takeRepair();
    if (repair === 'refresh') this.#owner.journal.stats.refreshes++;
    if (repair !== 'none') this.#owner.restated();
    const sent = await (repair === 'reset'
      ? session.reset(this.#take)
      : session.update(this.#take, repair === 'refresh'));
    if (repair === 'refresh') await this.keeper.lookForNeighbour();
    this.keeper.succeeded();
    return sent;
  }

  /** A refresh repairs a panel that was reset, and does no harm if the alarm was false. */
  async #check(): Promise<void> {
    try {
      if (!(await this.keeper.check())) return;
      this.#owner.journal.note('the panel has gone dark by itself');
      this.backlog.addRepair('refresh');
      void this.backlog.request();
    } catch (cause) {
      await this.#fail(toOledError(cause));
    }
  }

  async #fail(error: OledError): Promise<void> {
    const repeated = error.code === this.error?.code && error.message === this.error.message;
    this.error = error;
    this.#owner.journal.failure(error, repeated);
    this.#updateWarnings();
    this.#setState(error.code === 'device-busy' ? 'busy' : 'reconnecting');
    if (!repeated) this.#owner.emit('error', error);
    await this.keeper.dropAfter(error);
    this.keeper.backOff(this.#onFailure === 'wait');
  }

  #updateWarnings(): void {
    const { settings, journal, picture } = this.#owner;
    const noRoom = settings.shiftMs ? noRoomWarning(picture.litEdges) : undefined;
    journal.setWarnings([...settings.warnings, ...this.keeper.warnings, ...(noRoom ? [noRoom] : [])]);
  }

  async #suspend(): Promise<void> {
    await this.#letGo(this.#owner.settings.offOnPagehide);
    this.#setState('suspended');
  }

  #letGo(powerDown: boolean): Promise<void> {
    this.keeper.stopWaiting();
    return this.keeper.drop(powerDown);
  }

  /** A session calls this as it encodes the picture, which can be long after the step began. */
  readonly #take = (): Appearance => {
    this.backlog.takeFrame();
    return this.#owner.look();
  };

  #report(sent: Sent): void {
    const { journal, settings } = this.#owner;
    if (settings.shiftMs) this.#updateWarnings();
    if (sent.rects.length > 0 || sent.scrolled) this.#owner.emit('frame', journal.frame(sent));
    else journal.stats.framesUnchanged++;
  }

  #setState(state: DisplayState): void {
    if (state === this.state) return;
    this.state = state;
    this.#owner.journal.note(state);
    this.#owner.emit('state', state);
  }
}
