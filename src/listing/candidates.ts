// Tells listings from the other things that a text sends or holds: fragments, pictures and look-up tables.
import type { DecodedEntry } from './decode.js';
import { settingOf } from './register-values.js';
import type { Write } from './types.js';

/** Drawing code and fonts are full of these, so they are no sign of a listing. */
const ROUTINE = /^(column|rowRange|page$|nop|writeRam|display(On|Off)$|startLine|scroll|enableGreyTable)/;

const signOf = ({ command, values }: DecodedEntry): string | undefined =>
  values && !ROUTINE.test(command!.name!) ? command!.name : undefined;

export const settingsIn = (steps: DecodedEntry[]): number => new Set(steps.map(signOf).filter(Boolean)).size;

/** Cuts where settings start to repeat: after the display went on, or else where it goes off again. */
export function split(steps: DecodedEntry[]): DecodedEntry[][] {
  const parts: DecodedEntry[][] = [];
  let seen = new Set<string>();
  let repeats = new Set<string>();
  let start = 0;
  let cut = 0;
  for (let at = 0; at < steps.length; at++) {
    const name = steps[at].command?.name;
    const setting = signOf(steps[at]);
    if (seen.size > 2 && repeats.size === 0 && name === 'displayOn') cut = at + 1;
    else if (seen.size > 2 && !cut && name === 'displayOff') cut = at;
    if (!setting) continue;
    if (seen.has(setting) && (cut || setting === 'multiplex')) {
      cut ||= at;
      repeats.add(setting);
    }
    seen.add(setting);
    if (repeats.size < 3) continue;
    parts.push(steps.slice(start, cut));
    seen = repeats;
    repeats = new Set();
    start = cut;
    cut = 0;
  }
  return [...parts, steps.slice(start)].map(withoutShutdown);
}

/** A demo ends by switching the glass and its pump off, which says nothing about the supply. */
function withoutShutdown(steps: DecodedEntry[]): DecodedEntry[] {
  const on = steps.findLastIndex(({ command }) => command?.name === 'displayOn');
  const off = steps.findIndex(({ command }, i) => i > on && command?.name === 'displayOff');
  return on >= 0 && off >= 0 && settingsIn(steps.slice(off)) < 3 && settingsIn(steps.slice(0, on)) > 2
    ? steps.slice(0, off)
    : steps;
}

/** In a font or a picture, few bytes happen to be settings, and the same ones come again and again. */
export function isPicture(steps: DecodedEntry[]): boolean {
  const seen = new Set<string | undefined>([undefined]);
  let sound = 0;
  let all = 0;
  for (const { command, values } of steps) {
    const size = command?.bytes.length ?? 1;
    all += size;
    if (values && !seen.has(command!.name)) sound += size;
    seen.add(command?.name);
  }
  return 2 * sound < all;
}

/** A table of grey levels is told from a listing by its values, which only rise. */
export const isLookUpTable = (writes: Write[]): boolean =>
  writes.length >= 8 && writes.every(({ value }, i) => i === 0 || value! >= writes[i - 1].value!);

/** Whether two branches that were each guessed to run set the same thing, as `#ifdef A` and `#ifdef B` would. */
export function mergesBranches(steps: DecodedEntry[]): boolean {
  const arms = new Map<string, object>();
  return steps.some((step) => {
    const [name] = settingOf(step) ?? [];
    if (!name || !step.arm || ROUTINE.test(name)) return false;
    const other = arms.get(name) ?? step.arm;
    arms.set(name, step.arm);
    return other !== step.arm;
  });
}
