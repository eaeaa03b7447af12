import type { Branch } from './types.js';

/** Follows one kind of conditional, `if` or `#if`. Only one with an else gives its branches a side. */
export class Branches {
  current: Branch = {};
  #first: Branch = {};

  enter(): void {
    this.current = this.#first = {};
  }

  enterElse(): void {
    this.#first.side = 'then';
    this.current = { side: 'else' };
  }

  leave(): void {
    this.current = {};
  }
}
