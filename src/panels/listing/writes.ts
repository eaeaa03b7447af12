// Works out which bytes each function of a text sends, through its helpers too.
import type { Call, Outline, Section } from './outline.js';
import { findSenders, isHex } from './senders.js';
import { valueOf } from './tokens.js';
import type { Write } from './types.js';

/** Bytes that are sent in one go, under the name of their function or array. */
export interface Sequence {
  name: string | undefined;
  writes: Write[];
}

/** Helpers that call helpers could otherwise multiply without limit. */
const MOST_DEPTH = 3;
const MOST_EXPANDED = 20_000;

export function findWrites({ sections, constants }: Outline): Sequence[] {
  const sendingOf = findSenders(sections.flatMap((section) => section.calls));
  const defined = new Map(sections.filter(({ calls }) => calls.length > 0).map((section) => [section.name, section]));
  const called = new Set<Section>();
  let budget = MOST_EXPANDED;

  function expand(section: Section, given: Map<string, number | undefined>, out: Write[], outer: Call[]): void {
    const read = (words: string[]): number | undefined =>
      valueOf(words, (name) => (given.has(name) ? given.get(name) : constants.get(name)));
    for (const call of section.calls) {
      if (outer.length > 0 && budget-- <= 0) return;
      if (outer.length > 0 && call.hidden) continue;
      const { line, hidden } = outer[0] ?? call;
      const place = { line, hidden, branches: [...outer, call].flatMap(({ branches }) => branches), source: call.name };
      const sending = sendingOf(call);
      const helper = defined.get(call.name);
      if (sending) {
        const { kind, args } = sending;
        for (const [i, arg] of args.entries())
          out.push({ ...place, value: read(arg), kind: i > 0 && kind === 'command' ? 'either' : kind });
      } else if (helper && helper !== section && !hidden && outer.length < MOST_DEPTH) {
        // What a program's entry point calls are listings of their own.
        if (section.name === 'main' || section.name === 'setup') continue;
        called.add(helper);
        if (/clear|fill|draw|show|delay/i.test(call.name)) continue;
        const values = helper.parameters.map((name, i) => [name, call.args[i] && read(call.args[i])] as const);
        expand(helper, new Map(values), out, [...outer, call]);
      } else if (/^set/i.test(call.name) && isHex(call.args[0]) && !hidden) {
        out.push({ ...place, value: undefined, kind: 'command' });
      }
    }
  }

  const sequences = sections.map((section) => {
    const writes: Write[] = [];
    expand(section, new Map(), writes, []);
    // Among calls, a bare number is a page or section number.
    return { section, name: section.name, writes: writes.some(({ hidden }) => !hidden) ? writes : section.bytes };
  });
  return sequences.filter(({ section, writes }) => writes.length > 0 && !called.has(section)).flatMap(eachBranch);
}

/** Code with an else is two listings. */
function eachBranch({ name, writes }: Sequence): Sequence[] {
  const isOn = ({ branches }: Write, wanted: string): boolean => branches.some(({ side }) => side === wanted);
  if (!writes.some((write) => isOn(write, 'else'))) return [{ name, writes }];
  return ['else', 'then'].map((other) => ({ name, writes: writes.filter((write) => !isOn(write, other)) }));
}
