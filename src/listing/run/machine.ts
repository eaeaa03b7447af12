// Follows one function from top to bottom, under one set of guesses, and records the calls to functions that the text does not define.
import { endsInExit } from '../parse/statements.js';
import { isConstantName, type Arm, type Call, type ConstantDefinition, type Expression } from '../parse/syntax.js';
import type { Program, Routine, Statement } from '../parse/syntax.js';
import { builtin, LONGEST_RUN } from './builtins.js';
import { Evaluator } from './evaluator.js';
import type { Guesses } from './guesses.js';
import { Recorder } from './messages.js';
import type { Routines } from './routines.js';
import type { Size } from './scope.js';
import { calculate, isList, isUnknown, itemsOf, not, textOf, type Value } from './values.js';

type Of<Kind> = Statement & { kind: Kind };
type Exit = { word: Of<'exit'>['word']; value?: Value } | undefined;

export interface RunContext {
  program: Program;
  routines: Routines;
  glass: Size;
  spend: (steps: number) => void;
}

const DEEPEST_CALL = 8;
const MOST_TURNS = 2000;

export class Machine {
  readonly recorder: Recorder;
  readonly #context: RunContext;
  readonly #guesses: Guesses;
  readonly #evaluator: Evaluator;
  readonly #stack: Routine[] = [];
  #inArguments = 0;
  /** The call whose result nothing uses. */
  #statement: Expression | undefined;

  constructor(context: RunContext, guesses: Guesses) {
    const { program, glass, spend } = context;
    this.#context = context;
    this.#guesses = guesses;
    this.recorder = new Recorder(context.routines, spend);
    const call = (call: Call): Value => this.#call(call);
    this.#evaluator = new Evaluator({
      program,
      glass,
      guesses,
      spend,
      call,
    });
  }

  run(root: Routine | ConstantDefinition): void {
    const { scope } = this.#evaluator;
    if (!scope.counts(root.guard)) return;
    if (!('body' in root)) {
      const table = this.#evaluator.evaluate(root.value!);
      this.recorder.table(root.name, 'table', table, root.line);
      return;
    }
    for (const { name, fallback } of root.parameters)
      scope.locals.set(name, {
        ...scope.unknown(name, fallback && this.#evaluator.evaluate(fallback)),
        missing: undefined,
      });
    this.#stack.push(root);
    this.#block(root.body);
  }

  #block(body: Statement[]): Exit {
    const { scope } = this.#evaluator;
    const outer = this.recorder.arm;
    for (const statement of body) {
      this.#context.spend(1);
      if (!scope.counts(statement.guard)) continue;
      this.recorder.arm = scope.guessedArm(statement.guard) ?? outer;
      const exit = this.#step(statement);
      this.recorder.arm = outer;
      if (exit) return exit;
    }
    return undefined;
  }

  #step(statement: Statement): Exit {
    const evaluator = this.#evaluator;
    switch (statement.kind) {
      case 'do':
        this.#statement = statement.expression;
        return void evaluator.evaluate(statement.expression);
      case 'declare':
        return void evaluator.scope.locals.set(statement.name, { text: statement.name });
      case 'hidden':
        return this.recorder.callerLine
          ? undefined
          : void this.recorder.call(statement.call, this.#values(statement.call), statement.hidden);
      case 'bare': {
        const { items, line } = statement;
        return void this.recorder.table('', 'bare', evaluator.evaluate({ kind: 'list', items, line }), line);
      }
      case 'block':
        return this.#block(statement.body);
      case 'branch':
        return this.#branch(statement);
      case 'loop':
        return this.#loop(statement);
      case 'each':
        return this.#each(statement);
      case 'exit':
        // A pasted fragment can return before more of the listing follows.
        if (!this.#stack.at(-1)!.name && statement.word === 'return') return undefined;
        return { word: statement.word, value: statement.value && evaluator.evaluate(statement.value) };
    }
  }

  /** Whether an arm only gives up, as one does after an error. */
  #givesUp({ body, calls }: Arm): boolean {
    const { routines } = this.#context;
    const last = body.at(-1);
    const returns = last?.kind === 'exit' && last.word === 'return';
    return returns && routines.sends(this.#stack.at(-1)!) && !routines.maySend(calls);
  }

  #branch({ arms, fallsThrough }: Of<'branch'>): Exit {
    const guesses = this.#guesses;
    const { routines, spend } = this.#context;
    const made = guesses.made.size;
    const uses = guesses.uses;
    const matters = ({ body, calls }: Arm): boolean =>
      routines.maySend(calls) || body.some((each) => each.kind !== 'do' || each.expression.kind !== 'call');
    spend(arms.length);
    const idle = !arms.some(matters) || (arms.length === 1 && this.#givesUp(arms[0]));
    let taken = arms.findIndex((arm) => {
      const test = arm.test ? this.#evaluator.evaluate(arm.test) : 0;
      if (isUnknown(test) && idle) return false;
      // Assume that a call has succeeded, and that a table has more entries.
      if (isUnknown(test) && (test.outcome || test.from)) return routines.maySend(arm.calls) && !endsInExit(arm.body);
      return guesses.holds(test, arm.test?.line ?? 0);
    });
    if (taken < 0) taken = arms.findIndex(({ test }) => !test);
    const guessed = guesses.uses > uses;
    if (taken < 0) return void (guesses.abandoned ||= arms.length > 1 && guesses.made.size > made + 1);
    if (guessed) this.recorder.arm = arms[taken];
    guesses.abandoned ||= guessed && this.#givesUp(arms[taken]);
    if (fallsThrough === undefined) return this.#block(arms[taken].body);
    for (const { body } of arms.slice(taken, fallsThrough ? undefined : taken + 1)) {
      const exit = this.#block(body);
      if (exit) return exit.word === 'break' ? undefined : exit;
    }
    return undefined;
  }

  #loop({ test, step, body, testsLast }: Of<'loop'>): Exit {
    const evaluator = this.#evaluator;
    // A loop that reads no table is clearing the screen or waiting, and need not be followed to its end.
    for (let turn = 0, idle = 0; turn < MOST_TURNS && idle < LONGEST_RUN; turn++) {
      const { reads } = evaluator;
      const goesOn = test && !(testsLast && turn === 0) ? evaluator.evaluate(test) : 1;
      if (isUnknown(goesOn)) return this.#runLoopOnce(body);
      if (not(goesOn)) break;
      const exit = this.#block(body);
      if (exit?.word === 'return') return exit;
      if (exit?.word === 'break') break;
      this.#block(step);
      idle = evaluator.reads > reads ? 0 : idle + 1;
    }
    return undefined;
  }

  #each({ names, of, body, line }: Of<'each'>): Exit {
    const evaluator = this.#evaluator;
    const list = evaluator.evaluate(of);
    const bind = (value: Value): void => {
      for (const [i, name] of names.entries())
        evaluator.scope.locals.set(name, names.length > 1 ? evaluator.element(value, i) : value);
    };
    if (!isList(list)) {
      bind({ text: names.join(), from: isUnknown(list) ? list.from : undefined });
      return this.#runLoopOnce(body);
    }
    const caller = this.recorder.callerLine;
    let exit: Exit;
    for (const item of itemsOf(list)) {
      bind(item.value);
      // A warning is more use on the line of the byte than on the line that sends them all.
      this.recorder.callerLine = caller ?? (item.line === line ? undefined : item.line);
      exit = this.#block(body);
      if (exit && exit.word !== 'continue') break;
    }
    this.recorder.callerLine = caller;
    return exit?.word === 'return' ? exit : undefined;
  }

  /** Goes once through a loop whose length is unknown. */
  #runLoopOnce(body: Statement[]): undefined {
    const { inUnknownLoop } = this.#evaluator;
    this.#evaluator.inUnknownLoop = true;
    this.#block(body);
    this.#evaluator.inUnknownLoop = inUnknownLoop;
    return undefined;
  }

  #values({ args }: Call): Value[] {
    this.#inArguments++;
    const values = args.map((arg): Value => {
      if (arg.kind !== 'assign' || arg.isPostfix) return this.#evaluator.evaluate(arg);
      const isKeyword = arg.target.kind === 'name' && arg.target.owners.length === 0;
      return isKeyword ? this.#evaluator.evaluate(arg.value) : { text: 'an assignment' };
    });
    this.#inArguments--;
    return values;
  }

  #call(call: Call): Value {
    const { name, args, owners, line } = call;
    const { routines } = this.#context;
    const { scope } = this.#evaluator;
    const isStatement = call === this.#statement;
    if (name.startsWith('defined') && args[0]?.kind === 'name')
      return scope.isDefined(args[0].name, line, name !== 'defined');
    const values = this.#values(call);
    const [first] = values;
    const owner =
      owners.length > 0 ? scope.get({ name: owners.at(-1)!, owners: owners.slice(0, -1), line }) : undefined;
    if (isList(owner) && /^(append|extend|push|push_back)$/.test(name))
      return owner.items.push(...values.slice(0, 99).map((value) => ({ value, line })));
    if (isList(owner) && args.length === 0) return /^(len|size)$/.test(name) ? owner.items.length : owner;
    if (name.startsWith('pgm_read') && isList(first)) return this.#evaluator.element(first, 0);

    const helper = routines
      .helpersFor(call)
      .findLast((each) => !this.#stack.includes(each) && scope.counts(each.guard));
    if (helper && this.#stack.length < DEEPEST_CALL) return this.#enter(helper, call, values);
    const value = builtin(name, values, line);
    if (value !== undefined) return value;
    const role = routines.roleOf(name);
    const isWrapper = role === 'other' && isConstantName(name) && this.#context.program.mentions.get(name)! > 1;
    if (!isStatement && isWrapper && args.length === 1 && typeof first === 'number') return first;
    if (!isStatement && this.#isQuery(name, values))
      return { ...scope.unknown(`${name}(${values.map(textOf).join(', ')})`.slice(0, 80)), missing: undefined };
    const operator = routines.joiningOperator(call);
    if (operator) values.push(calculate(operator, values.pop()!, values.pop()!));
    this.recorder.call({ ...call, args: args.slice(0, values.length) }, values);
    return { text: `what ${name} returns`, outcome: true };
  }

  /** Whether a call whose result is used only asks something, as `is_sh1106()` does. */
  #isQuery(name: string, values: Value[]): boolean {
    const { routines } = this.#context;
    const role = routines.roleOf(name);
    if (/^(paints|harmless)$/.test(role) || /set|write|send/i.test(name)) return false;
    const passesBytes = values.some((value) => !isUnknown(value) || value.missing || value.from);
    // A result that is passed on gets its warning where it is sent.
    return passesBytes ? this.#inArguments > 0 && role === 'other' : routines.habitOf(name) === 0;
  }

  #enter(helper: Routine, { args, line }: Call, values: Value[]): Value {
    const { scope } = this.#evaluator;
    const locals = scope.locals;
    const caller = this.recorder.callerLine;
    const keywords = args.map((arg) =>
      arg.kind === 'assign' && !arg.isPostfix && arg.target.kind === 'name' ? arg.target.name : undefined,
    );
    scope.locals = new Map(
      helper.parameters.map(({ name, fallback }, i) => {
        const given = keywords.includes(name) ? values[keywords.indexOf(name)] : keywords[i] ? undefined : values[i];
        return [name, given ?? (fallback ? this.#evaluator.evaluate(fallback) : scope.unknown(name))];
      }),
    );
    if (values.some((value) => !isUnknown(value))) this.recorder.callerLine ??= line;
    this.#stack.push(helper);
    const result = this.#block(helper.body)?.value;
    this.#stack.pop();
    scope.locals = locals;
    this.recorder.callerLine = caller;
    return result ?? { text: `what ${helper.name} returns`, outcome: true };
  }
}
