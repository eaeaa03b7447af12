// Works out expressions. It only reads the parsed text: nothing that was pasted is ever run.
import type { Assignment, Call, Expression, Program } from '../parse/syntax.js';
import { range } from './builtins.js';
import type { Guesses } from './guesses.js';
import { holdsBytes, isTableMark } from './names.js';
import { Scope, type Size } from './scope.js';
import { calculate, isList, isUnknown, itemsOf, listOf, not, textOf, type Item, type Value } from './values.js';

type NodeOfKind<Kind> = Expression & { kind: Kind };

interface EvaluatorContext {
  program: Program;
  glass: Size;
  guesses: Guesses;
  call: (call: Call) => Value;
  /** Counts steps against the text's budget, and throws once that is used up. */
  spend: (steps: number) => void;
}

const DEEPEST = 150;

export class Evaluator {
  readonly scope: Scope;
  /** Set inside a loop whose length is unknown, where one element stands for its whole table. */
  inUnknownLoop = false;
  /** Grows with each element that is read. */
  reads = 0;
  readonly #context: EvaluatorContext;
  #depth = 0;

  constructor(around: EvaluatorContext) {
    this.#context = around;
    this.scope = new Scope(around.program, around.glass, around.guesses, (expression) => this.evaluate(expression));
  }

  evaluate(expression: Expression): Value {
    this.#context.spend(1);
    if (this.#depth > DEEPEST) return { text: '…' };
    this.#depth++;
    const value = this.#valueOf(expression);
    this.#depth--;
    return value;
  }

  #valueOf(expression: Expression): Value {
    const { line } = expression;
    switch (expression.kind) {
      case 'number':
        return expression.value;
      case 'unknown':
        return { text: expression.text || '…' };
      case 'name':
        return this.#named(expression);
      case 'field':
        return this.#field(this.evaluate(expression.of), expression.name);
      case 'list':
        return listOf(expression.items.flatMap((item) => (this.scope.counts(item.guard) ? this.#items(item) : [])));
      case 'index':
        // Python passes options in a dictionary, as in `kwargs["height"]`.
        if (expression.index.kind === 'unknown' && /^["']\w+["']$/.test(expression.index.text))
          return this.scope.get({ name: expression.index.text.slice(1, -1), owners: [''], line });
        return this.element(this.evaluate(expression.of), this.evaluate(expression.index));
      case 'slice':
        return this.#slice(expression);
      case 'unary':
        return this.#unary(expression);
      case 'binary':
        return this.#binary(expression);
      case 'choice':
        return this.evaluate(
          this.#context.guesses.holds(this.evaluate(expression.test), line) ? expression.yes : expression.no,
        );
      case 'assign':
        return this.#assign(expression);
      case 'call':
        return this.#context.call(expression);
    }
  }

  element(of: Value, index: Value): Value {
    const text = `${textOf(of)}[${textOf(index)}]`.slice(0, 80);
    if (!isList(of)) return { text, from: isUnknown(of) ? of.from : undefined };
    this.reads++;
    if (this.inUnknownLoop) return { text, from: of };
    if (typeof index !== 'number') return { text };
    return this.#context.guesses.settle(
      of.items.at(index < 0 && of.at === 0 ? index : of.at + index)?.value ?? { text },
    );
  }

  #named(name: NodeOfKind<'name'>): Value {
    if (name.owners.length === 0) return this.scope.get(name);
    const owner = this.scope.get({ ...name, name: name.owners.at(-1)!, owners: [] });
    if (isList(owner) && name.name === 'length') return owner.items.length;
    const isRow = this.scope.locals.has(name.owners.at(-1)!) && (isList(owner) || (isUnknown(owner) && owner.from));
    return isRow ? this.#field(owner, name.name) : this.scope.get(name);
  }

  /** The order of a struct's fields is not read, so a field stands for its whole row. */
  #field(of: Value, name: string): Value {
    this.reads++;
    return { text: name, from: isList(of) ? of : isUnknown(of) ? of.from : undefined };
  }

  /** One entry of a table, which a macro can make into several bytes, or none. */
  #items(entry: Expression): Item[] {
    const { line } = entry;
    const arm = this.scope.guessedArm(entry.guard);
    const isMacro =
      entry.kind === 'call' || (entry.kind === 'name' && !this.#context.program.definitions.has(entry.name));
    if (isMacro && isTableMark(entry.name)) return [];
    const parts = entry.kind === 'call' && holdsBytes(entry.name) ? entry.args : [entry];
    return parts.map((part) => ({ value: this.evaluate(part), line, arm }));
  }

  #slice({ of, from, to }: NodeOfKind<'slice'>): Value {
    const [list, start, end] = [of, from, to].map((part) => part && this.evaluate(part));
    if (!isList(list) || typeof start === 'object' || typeof end === 'object' || this.inUnknownLoop)
      return { text: 'a slice', from: isList(list) && this.inUnknownLoop ? list : undefined };
    this.reads++;
    this.#context.spend(list.items.length);
    return listOf(itemsOf(list).slice(start, end));
  }

  #splice({ of, from, to, line }: NodeOfKind<'slice'>, value: Value): void {
    const [list, start = 0, end] = [of, from, to].map((part) => part && this.evaluate(part));
    if (!isList(list)) return;
    this.#context.spend(list.items.length + (isList(value) ? value.items.length : 0));
    if (typeof start === 'object' || typeof end === 'object') list.items.push({ value: { text: 'a slice' }, line });
    else
      list.items = [
        ...list.items.slice(0, start),
        ...(isList(value) ? itemsOf(value) : [{ value, line }]),
        ...list.items.slice(end ?? list.items.length),
      ];
  }

  #unary({ operator, of, line }: NodeOfKind<'unary'>): Value {
    if (operator === '&' && of.kind === 'index') return calculate('+', this.evaluate(of.of), this.evaluate(of.index));
    const value = this.evaluate(of);
    if (operator === '!') return not(value);
    if (operator === '-') return calculate('-', 0, value);
    if (operator === '~') return calculate('^', value, 0xff);
    if (operator === '&')
      return typeof value === 'number' || (isUnknown(value) && value.likely) ? listOf([{ value, line }]) : value;
    // Python's star spreads a list, and C's reads through a pointer.
    return this.#context.program.python || !isList(value) ? value : this.element(value, 0);
  }

  #binary({ operator, left, right, line }: NodeOfKind<'binary'>): Value {
    const { guesses, spend } = this.#context;
    const first = this.evaluate(left);
    if (operator === '&&' || operator === '||') {
      // Calls are taken to work, so a chain of them runs to its end.
      if (isUnknown(first) && (first.outcome || first.from)) return (this.evaluate(right), first);
      return guesses.holds(first, line) === (operator === '||') ? first : this.evaluate(right);
    }
    const second = this.evaluate(right);
    if (operator === 'in' && isList(second)) {
      spend(second.items.length);
      return Number(
        second.items.some(({ value }) => guesses.holds(calculate('==', guesses.settle(first), value), line)),
      );
    }
    if (isList(first) && isList(second)) spend(first.items.length + second.items.length);
    if (operator.startsWith('..')) return range([first, calculate('+', second, Number(operator === '..='))], line);
    return calculate(operator, first, second);
  }

  #assign({ target, value: source, declared, isPostfix, line }: Assignment): Value {
    const before = isPostfix ? this.evaluate(target) : undefined;
    const value = this.evaluate(source);
    this.store(target, value, declared, line);
    return before ?? value;
  }

  store(target: Expression, value: Value, declared: boolean | undefined, line: number): void {
    if (target.kind === 'name') this.scope.set(target, value, declared);
    if (target.kind === 'list')
      for (const [i, each] of target.items.entries()) this.store(each, this.element(value, i), declared, line);
    if (target.kind === 'slice') this.#splice(target, value);
    if (target.kind !== 'index') return;
    let list = this.evaluate(target.of);
    if (!isList(list)) {
      list = listOf([]);
      if (target.of.kind === 'name') this.scope.set(target.of, list);
    }
    const index = this.evaluate(target.index);
    if (typeof index === 'number' && index >= 0 && list.at + index <= list.items.length + 8) {
      while (list.items.length < list.at + index) list.items.push({ value: { text: 'an unset element' }, line });
      list.items[list.at + index] = { value, line };
    } else if (list.items.at(-1)?.line !== line) {
      // Some element has changed, so the table is no longer sure.
      list.items.push({ value: { text: `element ${textOf(index)}` }, line });
    }
  }
}
