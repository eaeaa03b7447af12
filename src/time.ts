import { problem } from './errors.js';

export type Timer = ReturnType<typeof setTimeout>;

/** How long a bridge may stay silent, beyond the time its work should take. */
export const PATIENCE_MS = 2000;

/** Timers can fire a millisecond early, and datasheet delays are minimums. */
export const sleep = (ms: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, ms + 2));

/** A timer that does not keep a Node process alive. */
export function background(action: () => void, ms: number): Timer {
  const timer = setTimeout(action, ms);
  (timer as { unref?: () => void }).unref?.();
  return timer;
}

/** Settles like `work`, or like `late()` once `ms` have passed. */
export function race<T>(work: Promise<T>, ms: number, late: () => T): Promise<T> {
  return new Promise((resolve, reject) => {
    const expire = (): void => resolve(Promise.resolve().then(late));
    // After system sleep a reply and its timer are due together: the second hop lets the reply win.
    let timer = setTimeout(() => (timer = setTimeout(expire, Math.min(ms, 20))), ms);
    void work.then(resolve, reject).then(() => clearTimeout(timer));
  });
}

/** Neither WebUSB nor Web Serial has a timeout of its own. */
export function deadline<T>(work: Promise<T>, ms = PATIENCE_MS): Promise<T> {
  return race(work, ms, () => {
    throw problem(
      'timeout',
      'The bridge did not answer in time.',
      'Check that the bridge option names the adapter that is plugged in, then replug it.',
    );
  });
}

/** For clean-up steps, which must neither fail nor hang. */
export async function attempt(step: () => unknown, ms = 500): Promise<void> {
  try {
    await deadline(Promise.resolve(step()), ms);
  } catch {
    // The device is being let go, so there is nothing left to do with it.
  }
}

/** Runs tasks one at a time, in order. */
export class Queue {
  #tail: Promise<unknown> = Promise.resolve();

  run<T>(task: () => Promise<T>): Promise<T> {
    const result = this.#tail.then(task);
    this.#tail = result.catch(() => {});
    return result;
  }
}

export interface Deferred {
  promise: Promise<void>;
  resolve(value?: Promise<void>): void;
  reject(error: unknown): void;
}

/** Callers may ignore the promise: failures also arrive as events. */
export function deferred(): Deferred {
  const result = {} as Deferred;
  result.promise = new Promise((resolve, reject) => Object.assign(result, { resolve, reject }));
  result.promise.catch(() => {});
  return result;
}
