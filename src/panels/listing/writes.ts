// Works out which bytes a text's calls send, by the names that vendors give their functions.
import type { Call, Outline, Section } from './outline.js';
import { valueOf } from './tokens.js';
import type { Write } from './types.js';

/** Bytes that are sent in one go, under the name of their function or array. */
export interface Sequence {
  name: string | undefined;
  writes: Write[];
}

const COMMAND = /cmd|comm|com$|_[ic]$|inst|ins$|reg|index/i;
const DATA = /dat|_d$|param|arg/i;
const OTHER = /delay|sleep|wait|pin|gpio|reset|rst|clear|fill|draw|show|print|^set|^const$|^range$|begin/i;
/** Helpers that call helpers could otherwise multiply without limit. */
const MOST_DEPTH = 3;
const MOST_EXPANDED = 20_000;

/** Whether a call's name or last argument says that it sends a command or data. */
function kindOf({ name, args }: Call): Write['kind'] | undefined {
  if (OTHER.test(name) || args.length === 0) return undefined;
  const last = args.length === 2 && args[1].length === 1 ? args[1][0] : '';
  if (/(cmd|command)$/i.test(last)) return 'command';
  if (/data?$/i.test(last)) return 'data';
  if (/byte/i.test(name) && /^[01]$/.test(last)) return last === '0' ? 'command' : 'data';
  return DATA.test(name) ? 'data' : COMMAND.test(name) ? 'command' : undefined;
}

const hasLiteral = ({ args }: Call): boolean => /^(0x|\$)/i.test(args[0]?.[0] ?? '');

export function findWrites({ sections, constants }: Outline): Sequence[] {
  const calls = sections.flatMap((section) => section.calls);
  const named = calls.some((call) => kindOf(call) === 'command' && !call.hidden);
  // With no telling name anywhere, a function that keeps getting hex bytes is the one that sends them.
  const uses = new Map<string, number>();
  for (const call of calls)
    if (!named && hasLiteral(call) && !OTHER.test(call.name)) uses.set(call.name, (uses.get(call.name) ?? 0) + 1);
  const sends = (call: Call): Write['kind'] | undefined =>
    kindOf(call) ?? ((uses.get(call.name) ?? 0) > 2 ? 'either' : undefined);

  const defined = new Map(sections.filter(({ calls }) => calls.length > 0).map((section) => [section.name, section]));
  const called = new Set<Section>();
  let budget = MOST_EXPANDED;

  function expand(section: Section, given: Map<string, number | undefined>, out: Write[], outer: Call[]): void {
    const read = (words: string[]): number | undefined =>
      valueOf(words, (name) => (given.has(name) ? given.get(name) : constants.get(name)));
    for (const call of section.calls) {
      if (outer.length > 0 && (call.hidden || budget-- <= 0)) {
        if (budget <= 0) return;
        continue;
      }
      const { line, hidden } = outer[0] ?? call;
      const place = { line, hidden, branch: call.branch ?? outer[0]?.branch, source: call.name };
      const kind = sends(call);
      const helper = defined.get(call.name);
      if (kind) {
        const flagged =
          call.args.length === 2 && (/byte/i.test(call.name) || /(cmd|command|data?)$/i.test(call.args[1][0]));
        for (const [i, arg] of (flagged ? call.args.slice(0, 1) : call.args).entries())
          out.push({ ...place, value: read(arg), kind: i > 0 && kind === 'command' ? 'either' : kind });
      } else if (helper && helper !== section && !hidden && outer.length < MOST_DEPTH) {
        if (section.name !== 'main' && section.name !== 'setup') called.add(helper);
        if (/clear|fill|draw|show|delay/i.test(call.name) || section.name === 'main' || section.name === 'setup')
          continue;
        const values = helper.parameters.map((name, i) => [name, call.args[i] && read(call.args[i])] as const);
        expand(helper, new Map(values), out, [...outer, call]);
      } else if (/^set/i.test(call.name) && hasLiteral(call) && !hidden) {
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
  if (!writes.some(({ branch }) => branch === 'else')) return [{ name, writes }];
  return ['else', 'then'].map((other) => ({ name, writes: writes.filter(({ branch }) => branch !== other) }));
}
