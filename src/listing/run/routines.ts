// Which of a text's functions are followed into, and which are taken to send their arguments to the chip.
import { isConstantName, type Call, type Expression, type Program, type Routine } from '../parse/syntax.js';
import { roleOf, type Role } from './names.js';

/** A function must be called at least this often to be recognised as a sender by its use. */
export const FEWEST_SENDER_CALLS = 3;

const isConstant = (expression: Expression | undefined): boolean =>
  expression?.kind === 'number' || (expression?.kind === 'name' && isConstantName(expression.name));

export class Routines {
  readonly #program: Program;
  readonly #byName = new Map<string, Routine[]>();
  /** How often each name is called with a constant. */
  readonly #constantCallCounts = new Map<string, number>();
  readonly #roles = new Map<string, Role>();
  readonly #senders = new Set<Routine>();
  readonly #sending = new Map<Routine, boolean>();

  constructor(program: Program) {
    this.#program = program;
    for (const routine of program.routines) {
      const namesakes = this.#byName.get(routine.name!) ?? [];
      if (routine.name && namesakes.length < 8) this.#byName.set(routine.name, [...namesakes, routine]);
      for (const { name, args } of routine.calls)
        if (args.some(isConstant)) this.#constantCallCounts.set(name, this.habitOf(name) + 1);
    }
    for (const routine of program.routines) if (this.#isSender(routine)) this.#senders.add(routine);
  }

  habitOf(name: string): number {
    return this.#constantCallCounts.get(name) ?? 0;
  }

  roleOf(name: string): Role {
    if (!this.#roles.has(name)) this.#roles.set(name, roleOf(name));
    return this.#roles.get(name)!;
  }

  /** The definitions that a call could be followed into, the best fit last. */
  helpersFor({ name, args }: Call): Routine[] {
    if (this.roleOf(name) === 'paints') return [];
    const misfit = ({ parameters }: Routine): number => Math.abs(parameters.length - args.length);
    const namesakes = this.#byName.get(name) ?? [];
    return namesakes.some((routine) => this.#senders.has(routine))
      ? []
      : namesakes.toSorted((a, b) => misfit(b) - misfit(a));
  }

  /** The operator with which a sender makes one byte of its last two parameters, as in `send(opcode | bits)`. */
  joiningOperator({ name, args }: Call): string | undefined {
    const sender = this.#byName.get(name)?.find((routine) => this.#senders.has(routine));
    if (!sender || args.length < 2 || sender.parameters.length !== args.length) return undefined;
    const lastTwo = sender.parameters.slice(-2).map((parameter) => parameter.name);
    const isJoined = (side: Expression): boolean => side.kind === 'name' && lastTwo.includes(side.name);
    for (const arg of sender.calls.flatMap((call) => call.args))
      if (arg.kind === 'binary' && /^[|+]$/.test(arg.operator) && isJoined(arg.left) && isJoined(arg.right))
        return arg.operator;
    return undefined;
  }

  /** Whether any of these calls could lead to the chip. */
  maySend(calls: readonly Call[], depth = 0): boolean {
    return calls.some((call) => {
      const helper = this.helpersFor(call).at(-1);
      return helper ? this.sends(helper, depth + 1) : !/^(paints|harmless)$/.test(this.roleOf(call.name));
    });
  }

  sends(routine: Routine, depth = 0): boolean {
    if (!this.#sending.has(routine)) {
      this.#sending.set(routine, false);
      this.#sending.set(routine, depth < 20 && this.maySend(routine.calls, depth));
    }
    return this.#sending.get(routine)!;
  }

  /** Where a listing can start: the text outside functions, and each function that no other one leads to. */
  roots(): Routine[] {
    const { routines } = this.#program;
    const called = new Set<string | undefined>();
    const isEntry = ({ name = '' }: Routine): boolean => /^(main|app_main|setup|loop)$/.test(name);
    for (const routine of routines) {
      // What a program's entry point calls are listings of their own.
      if (isEntry(routine) || this.#senders.has(routine) || this.roleOf(routine.name ?? '') === 'paints') continue;
      for (const call of routine.calls)
        if (call.name !== routine.name && this.helpersFor(call).length > 0) called.add(call.name);
    }
    return routines.filter((routine) => !called.has(routine.name) && !this.#senders.has(routine));
  }

  /** A helper with so many calls of its own may be a whole listing, even if no root can be followed into it. */
  longHelpers(): Routine[] {
    const roots = new Set(this.roots());
    const isLong = ({ calls }: Routine): boolean =>
      calls.filter(({ args }) => args.some(isConstant)).length >= 2 * FEWEST_SENDER_CALLS;
    return this.#program.routines.filter(
      (routine) => !roots.has(routine) && !this.#senders.has(routine) && isLong(routine),
    );
  }

  /** It passes its arguments on, and adds no command of its own. */
  #isSender({ name, parameters, calls }: Routine): boolean {
    if (!name || parameters.length === 0) return false;
    const role = this.roleOf(name);
    const named = role === 'command' || role === 'data';
    if (
      !named &&
      !(
        (role === 'bus' || role === 'other') &&
        this.habitOf(name) >= FEWEST_SENDER_CALLS &&
        calls.length + Number(role === 'bus') > 0
      )
    )
      return false;
    const addsCommand = ({ name, args }: Call): boolean =>
      this.roleOf(name) === 'command' &&
      !/i2c|iic|spi|wire/i.test(name) &&
      args.some((arg) => isConstant(arg) || arg.kind === 'binary');
    return !calls.some(addsCommand);
  }
}
