// Finds what a name stands for, and which arms of `#if` count, in one run.
import {
  isConstantName,
  type Chain,
  type ConstantDefinition,
  type Expression,
  type Guard,
  type Name,
  type Program,
} from '../parse/syntax.js';
import type { Guesses } from './guesses.js';
import { listOf, type Unknown, type Value } from './values.js';

export interface Size {
  width: number;
  height: number;
}

export class Scope {
  /** The variables of the function that is running. */
  locals = new Map<string, Value>();
  /** Globals and members. Whose member it is does not matter, since a listing drives one panel. */
  readonly #shared = new Map<string, Value>();
  readonly #constants = new Map<ConstantDefinition, Value>();
  readonly #chains = new Map<Chain, { arm: number; guessed: boolean }>();
  readonly #program: Program;
  readonly #glass: Size;
  readonly #guesses: Guesses;
  readonly #evaluate: (expression: Expression) => Value;

  constructor(program: Program, glass: Size, guesses: Guesses, evaluate: (expression: Expression) => Value) {
    this.#program = program;
    this.#glass = glass;
    this.#guesses = guesses;
    this.#evaluate = evaluate;
  }

  get({ name, owners, line }: Omit<Name, 'kind'>): Value {
    if (/^(NULL|None|nullptr|nil|null)$/.test(name)) return listOf([]);
    const variable = (owners.length === 0 ? this.locals.get(name) : undefined) ?? this.#shared.get(name);
    return this.#guesses.settle(variable ?? this.#constant(name, line) ?? this.unknown(name));
  }

  set({ name, owners }: Omit<Name, 'kind'>, value: Value, declared = false): void {
    (owners.length === 0 && (declared || this.locals.has(name)) ? this.locals : this.#shared).set(name, value);
  }

  /** What stands in for a name that has no value here. */
  unknown(name: string, fallback?: Value): Unknown {
    const side = /(height|width)(_|\(\))?$/i.exec(name)?.[1].toLowerCase() as keyof Size | undefined;
    const given = side ? this.#glass[side] : fallback;
    const likely = typeof given === 'number' ? { value: given, name, given, ofGlass: Boolean(side) } : undefined;
    return { text: name, likely, missing: isConstantName(name) ? name : undefined };
  }

  /** A name that the text never defines may come from a header, or from the compiler's options. */
  isDefined(name: string, line: number, onlyHere: boolean): Value {
    const earlier = this.#program.definitions.get(name)?.filter((definition) => definition.line < line) ?? [];
    if (earlier.length === 0 && !onlyHere) return { text: `defined(${name})` };
    return Number(earlier.findLast(({ guard }) => this.counts(guard))?.value !== undefined);
  }

  counts(guard: Guard | undefined): boolean {
    return !guard || (this.counts(guard.outer) && this.#armOf(guard.chain) === guard.arm);
  }

  /** The innermost arm around something that counts only by a guess. */
  guessedArm(guard: Guard | undefined): Guard | undefined {
    return !guard || this.#chains.get(guard.chain)?.guessed ? guard : this.guessedArm(guard.outer);
  }

  #armOf(chain: Chain): number {
    if (this.#chains.has(chain)) return this.#chains.get(chain)!.arm;
    const choice = { arm: -1, guessed: false };
    this.#chains.set(chain, choice);
    const guesses = this.#guesses;
    const made = guesses.made.size;
    const uses = guesses.uses;
    const fails = (test: Expression | undefined): boolean => test?.kind === 'unknown' && test.text === '#error';
    choice.arm = chain.findIndex((test) => !test || fails(test) || guesses.holds(this.#outside(test), test.line));
    choice.guessed = guesses.uses > uses;
    guesses.abandoned ||= choice.arm < 0 ? chain.length > 1 && guesses.made.size > made + 1 : fails(chain[choice.arm]);
    return choice.arm;
  }

  #constant(name: string, line: number): Value | undefined {
    const all = this.#program.definitions.get(name) ?? [];
    const definition =
      all.findLast((each) => each.line <= line && this.counts(each.guard)) ??
      all.find((each) => each.line > line && this.counts(each.guard));
    if (!definition?.value) return undefined;
    if (!this.#constants.has(definition)) {
      // A macro may refer to itself, so it counts as unknown while it is being worked out.
      this.#constants.set(definition, { text: name });
      this.#constants.set(definition, this.#outside(definition.value));
    }
    const value = this.#constants.get(definition);
    return typeof value === 'number' && this.#program.variables.has(name) ? this.unknown(name, value) : value;
  }

  #outside(expression: Expression): Value {
    const { locals } = this;
    this.locals = new Map();
    const value = this.#evaluate(expression);
    this.locals = locals;
    return value;
  }
}
