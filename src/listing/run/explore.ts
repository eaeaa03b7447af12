// Tries a function under other guesses, until each that changes its bytes has been tried both ways.
import type { Guess, Guesses } from './guesses.js';
import { mayReachChip, type Byte, type ExternalCall } from './messages.js';
import { textOf } from './values.js';

export interface Run {
  messages: ExternalCall[];
  guesses: Guesses;
}

interface Trial {
  forced: Map<string, boolean>;
  /** The guess in which it differs from the trial before it. */
  changed?: string;
}

const MOST_RUNS = 160;
/** A function that sends fewer numbers than this is drawing code, whose branches get only a few runs. */
const FEW_BYTES = 6;
const FEW_RUNS = 24;

export const bytesIn = ({ messages }: Run): Byte[] =>
  messages.filter(mayReachChip).flatMap(({ args }) => args.flatMap(({ bytes }) => bytes));

/** One run for each distinct result, with the guesses that lead to it. Those with one change come before those with two. */
export function explore(
  run: (forced: Map<string, boolean>) => Run,
  hasTime: () => boolean,
): (Run & { conditions: [string, Guess][] })[] {
  const queue: Trial[] = [{ forced: new Map() }];
  /** Changes that made no difference when they were first tried. */
  const unpromising: Trial[] = [];
  const queued = new Set<string>();
  const tried = new Set<string>();
  const outputs = new Set<string>();
  const telling = new Set<string>();
  const runs: Run[] = [];
  let most = FEW_RUNS;

  for (let count = 0; count < most && (count === 0 || hasTime()); count++) {
    const trial = queue.shift() ?? unpromising.shift();
    if (!trial) break;
    const result = run(trial.forced);
    const { made, abandoned } = result.guesses;
    const bytes = bytesIn(result).map(({ value }) => value);
    const output = `${abandoned} ${result.messages.filter(mayReachChip).length} ${bytes.map(textOf).join()}`;
    const isNew = !outputs.has(output);
    outputs.add(output);
    if (isNew) runs.push(result);
    if (isNew && trial.changed) telling.add(made.get(trial.changed)?.subject ?? trial.changed);
    if (bytes.filter((value) => typeof value === 'number').length >= FEW_BYTES) most = MOST_RUNS;

    for (const [text, { holds }] of made) {
      if (queued.size > 4 * MOST_RUNS || trial.forced.has(text) || (tried.has(text) && (!isNew || abandoned))) continue;
      const forced = new Map(trial.forced).set(text, !holds);
      const key = [...forced].sort().join();
      if (!queued.has(key)) queue.push({ forced, changed: text });
      queued.add(key);
      tried.add(text);
    }
    const isIdle = ({ changed }: Trial): boolean =>
      changed === trial.changed && !telling.has(made.get(changed!)?.subject ?? changed!);
    if (!isNew) {
      unpromising.push(...queue.filter(isIdle));
      queue.splice(0, queue.length, ...queue.filter((each) => !isIdle(each)));
    }
  }

  const untried = new Set(queue.filter(({ forced }) => forced.size === 1).map(({ changed }) => changed));
  const sound = runs.filter(({ guesses }) => !guesses.abandoned);
  const kept = sound.length > 0 ? sound : runs;
  return kept.map((each) => {
    const { made, bound } = each.guesses;
    // The condition `rows == 64` makes `rows != 32` redundant, so that one is left out.
    const conditions = [...made].filter(
      ([text, { holds, subject, againstGlass }]) =>
        (holds || !bound.has(subject!)) &&
        (againstGlass || untried.has(text) || (kept.length > 1 && telling.has(subject ?? text))),
    );
    return { ...each, conditions };
  });
}
