// Settles the tests that the text leaves open, the same way each time they come up in one run.
import { isUnknown, not, textOf, type Unknown, type Value } from './values.js';

export interface Guess {
  holds: boolean;
  line: number;
  /** What it compares with a value, if it does. */
  subject?: string;
  /** It goes against the size of the user's glass. */
  againstGlass: boolean;
  /** It takes a flag to be set, where nothing in the text sets it. */
  setsFlag: boolean;
}

/** A test of a bare name, of whether one is defined, or of a call with no arguments. */
const isFlag = (test: string): boolean => /^(\w+|defined\(\w+\)|\w+\(\))$/.test(test);

export class Guesses {
  /** By the text of the test. */
  readonly made = new Map<string, Guess>();
  /** What names must be, for the guesses to hold. */
  readonly bound: Map<string, Value>;
  /** Grows whenever a guess is relied on. */
  uses = 0;
  /** The guesses led to an error, or to none of the cases that the code was written for. */
  abandoned = false;
  readonly #forced: ReadonlyMap<string, boolean>;

  constructor(forced: ReadonlyMap<string, boolean>, bound = new Map<string, Value>()) {
    this.#forced = forced;
    this.bound = bound;
  }

  /** The number that guesses have made of a value, or else the value. */
  settle(value: Value): Value {
    const bound = isUnknown(value) ? this.bound.get(textOf(value)) : undefined;
    return typeof bound === 'number' ? bound : value;
  }

  holds(value: Value, line: number): boolean {
    const test = this.settle(value);
    if (!isUnknown(test)) return !not(test);
    this.uses++;
    return this.#decide(test, line) !== Boolean(test.negated);
  }

  #decide({ text, equals, likely, negated = false }: Unknown, line: number): boolean {
    const bound = this.bound.get(equals?.[0] ?? text);
    if (bound !== undefined) return equals ? textOf(bound) === textOf(equals[1]) : bound !== 0;
    if (this.made.has(text)) return this.made.get(text)!.holds;
    // An ordinary build sets no flag. With nothing else to go by, the first arm is taken first, as the text has them.
    const expected = !likely && isFlag(text) ? false : (likely ? likely.value !== 0 : true) !== negated;
    const holds = this.#forced.get(text) ?? expected;
    this.made.set(text, {
      holds,
      line,
      subject: equals?.[0],
      againstGlass: Boolean(likely?.ofGlass) && holds !== expected,
      setsFlag: holds && !likely && isFlag(text),
    });
    if (equals && holds) this.bound.set(...equals);
    return holds;
  }
}
