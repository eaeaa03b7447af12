import type { OledError } from '../errors.js';

/** The parts of an element that can each be wrong by themselves. */
export type ErrorSource = 'options' | 'definition' | 'chooser' | 'connection' | 'content';

/** What is wrong with an element now. Each source has at most one error, which only that source ends. */
export class ActiveErrors {
  /** In the order that they began. */
  readonly #errors = new Map<ErrorSource, OledError>();

  /** The newest first, so that an old error never hides a later one. */
  get all(): OledError[] {
    return [...this.#errors.values()].reverse();
  }

  has(source: ErrorSource): boolean {
    return this.#errors.has(source);
  }

  /** Undefined ends the source's error. Says whether that is a change: a failure that repeats is none. */
  set(source: ErrorSource, error: OledError | undefined): boolean {
    const before = this.#errors.get(source);
    if (error?.message === before?.message && error?.remedy === before?.remedy) return false;
    this.#errors.delete(source);
    if (error) this.#errors.set(source, error);
    return true;
  }
}
