import { deferred, type Deferred } from '../time.js';

/** Work beyond sending what changed. A reset does all that a refresh does. */
type Repair = 'none' | 'refresh' | 'reset';

/** What callers have asked for and the panel does not yet show, with the promises that they hold. */
export class Backlog {
  /** A frame is drawn and not yet encoded, so a newer one can still replace it. */
  frameWaiting = false;
  #frameSending = false;
  #repair: Repair = 'none';
  /** One promise is shared by every request that has yet to go out, and another by those on their way. */
  #waiting: Deferred | undefined;
  #sending: Deferred | undefined;

  get hasRequests(): boolean {
    return this.#waiting !== undefined;
  }

  /** Settles once every request so far has reached the panel. */
  get done(): Promise<void> {
    return (this.#waiting ?? this.#sending)?.promise ?? Promise.resolve();
  }

  request(): Promise<void> {
    return (this.#waiting ??= deferred()).promise;
  }

  addRepair(repair: Repair): void {
    if (this.#repair !== 'reset') this.#repair = repair;
  }

  takeRepair(): Repair {
    const repair = this.#repair;
    this.#repair = 'none';
    return repair;
  }

  /** A start-up has sent everything, which is all that a refresh would do. */
  restated(): void {
    this.addRepair('none');
  }

  /** The picture is being encoded, so its frame can no longer be dropped. */
  takeFrame(): void {
    this.#frameSending ||= this.frameWaiting;
    this.frameWaiting = false;
  }

  /** Returns whether a drawn frame was being sent. One that failed stays in that state, so it is counted once, when it arrives. */
  frameArrived(): boolean {
    const sending = this.#frameSending;
    this.#frameSending = false;
    return sending;
  }

  /** The waiting requests go out now. Later ones get a new promise. */
  begin(): void {
    this.#sending = this.#waiting;
    this.#waiting = undefined;
  }

  resolve(): void {
    this.#end()?.resolve();
  }

  reject(error: Error): void {
    this.#end()?.reject(error);
  }

  /** The requests that failed wait for the next attempt. */
  postpone(): void {
    this.#end()?.resolve(this.request());
  }

  #end(): Deferred | undefined {
    const sending = this.#sending;
    this.#sending = undefined;
    return sending;
  }
}
