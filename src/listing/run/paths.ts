// Finds the ways through a text: each function or table, under each set of guesses that changes what it sends.
import { UNFOLLOWED, type ConstantDefinition, type Expression, type Program, type Routine } from '../parse/syntax.js';
import { bytesIn, explore, type Run } from './explore.js';
import { Guesses, type Guess } from './guesses.js';
import { Machine, type RunContext } from './machine.js';
import type { ExternalCall } from './messages.js';
import { Routines } from './routines.js';
import type { Size } from './scope.js';
import { isUnknown } from './values.js';

export interface Path {
  /** Of its function or table. */
  name: string | undefined;
  messages: ExternalCall[];
  /** The guesses that tell it from its function's other paths. */
  guesses: [text: string, guess: Guess][];
  /** A table or helper that other code refers to. It is offered only if that code could not be read. */
  isFallback: boolean;
}

/** Loops, helpers and branches multiply, so the steps are rationed to keep time linear in the text. */
const STEPS_PER_TOKEN = 4;
const SPARE_STEPS = 600_000;

const OUT_OF_STEPS = new Error();

export function findPaths(program: Program, glass: Size): Path[] {
  const routines = new Routines(program);
  const allowance = SPARE_STEPS + STEPS_PER_TOKEN * program.size;
  let left = allowance;
  /** One run may use half of what is left, so that a runaway leaves some for the rest. */
  let floor = 0;
  const spend = (steps: number): void => {
    if ((left -= steps) < floor) throw OUT_OF_STEPS;
  };
  const context: RunContext = { program, routines, glass, spend };

  function runOnce(root: Routine | ConstantDefinition, guesses: Guesses): Run {
    const machine = new Machine(context, guesses);
    floor = left / 2;
    try {
      machine.run(root);
    } catch (error) {
      if (error !== OUT_OF_STEPS) throw error;
      const line = machine.recorder.messages.at(-1)?.line ?? root.line;
      machine.recorder.messages.push({ name: UNFOLLOWED, role: 'setting', args: [], line });
    }
    return { messages: machine.recorder.messages, guesses };
  }

  function run(root: Routine | ConstantDefinition, forced: Map<string, boolean>): Run {
    const first = runOnce(root, new Guesses(forced));
    const { bound } = first.guesses;
    // A name may have been sent before the test that gave it a value.
    const unsettled = bound.size > 0 && bytesIn(first).some(({ value }) => isUnknown(value));
    return unsettled ? { ...first, messages: runOnce(root, new Guesses(forced, bound)).messages } : first;
  }

  const tables = program.routines.flatMap(({ tables }) => tables).filter(({ value }) => !describesTable(value));
  const spares = new Set([...routines.longHelpers(), ...tables.filter(({ name }) => program.mentions.get(name)! > 1)]);
  const roots = [...new Set([...routines.roots(), ...tables, ...spares])];
  const isLikely = ({ name = 'init' }: Routine | ConstantDefinition): number =>
    Number(/init|begin|setup|start/i.test(name));
  const paths = new Map<Routine | ConstantDefinition, Path[]>();
  // A library's drawing code could use up the steps before its start-up had its turn.
  for (const root of roots.toSorted((a, b) => isLikely(b) - isLikely(a))) {
    const runs =
      left > 0
        ? explore(
            (forced) => run(root, forced),
            () => left > allowance / 8,
          )
        : [];
    const { name } = root;
    paths.set(
      root,
      runs.map(({ messages, conditions }) => ({ name, messages, guesses: conditions, isFallback: spares.has(root) })),
    );
  }
  return roots.flatMap((root) => paths.get(root)!);
}

/** A struct such as `{ table, sizeof(table), 128, 64 }`. */
const describesTable = (value: Expression | undefined): boolean =>
  value?.kind === 'list' && value.items.some((item) => item.kind === 'call' && item.name === 'sizeof');
