// Tells which calls send bytes to the chip, from the names that vendors give them and from how they are used.
import type { Call } from './outline.js';
import type { Write } from './types.js';

/** The arguments of a call that are bytes, and what the first of them is. */
export interface Sending {
  kind: Write['kind'];
  args: string[][];
}

const COMMAND = /cmd|comm|com$|_[ic]\d?$|inst|ins$|reg|index/i;
const DATA = /dat|_d$|param|arg/i;
const OTHER = /delay|sleep|wait|pin|gpio|reset|rst|clear|fill|draw|show|print|^set|^const$|^range$|begin/i;
/** Fewer calls than this show no habit. */
const HABIT = 3;

export const isHex = (arg: string[] | undefined): boolean => /^(0x|\$)/i.test(arg?.[0] ?? '');

function byName({ name, args }: Call): Sending | undefined {
  const flag = args.length === 2 ? args[1].join('') : '';
  if (/(cmd|command)$/i.test(flag) || (/byte/i.test(name) && flag === '0')) return { kind: 'command', args: [args[0]] };
  if (/data?$/i.test(flag) || (/byte/i.test(name) && flag === '1')) return { kind: 'data', args: [args[0]] };
  if (DATA.test(name)) return { kind: 'data', args };
  return COMMAND.test(name) ? { kind: 'command', args } : undefined;
}

const leadOf = ({ args }: Call): string => args.slice(0, -1).join();

export function findSenders(calls: readonly Call[]): (call: Call) => Sending | undefined {
  const eligible = ({ name, args }: Call): boolean => args.length > 0 && !OTHER.test(name);
  /** For each function, what comes before the byte in its first call, and the bytes that it gets after that lead. */
  const habits = new Map<string, { lead: string; bytes: Set<string> }>();
  for (const call of calls) {
    if (call.hidden || !eligible(call) || !isHex(call.args.at(-1))) continue;
    const habit = habits.get(call.name) ?? { lead: leadOf(call), bytes: new Set() };
    habits.set(call.name, habit);
    if (leadOf(call) === habit.lead) habit.bytes.add(call.args.at(-1)!.join());
  }
  const named = calls.some((call) => !call.hidden && eligible(call) && byName(call)?.kind === 'command');
  // A lead that every call repeats is an address, a control byte or a handle.
  const leads = new Set([...habits.values()].filter(({ bytes }) => bytes.size >= HABIT).map(({ lead }) => lead));

  return (call) => {
    if (!eligible(call)) return undefined;
    const known = byName(call);
    const habit = habits.get(call.name);
    const usual = habit && habit.bytes.size >= HABIT;
    const args = call.args.slice(-1);
    if (known && call.args.length > 1 && leads.has(leadOf(call))) return { kind: known.kind, args };
    // With no telling name anywhere, a function that keeps getting hex bytes is the one that sends them.
    if (!usual || (!known && named)) return known;
    if (!habit.lead) return known ?? { kind: 'either', args: call.args };
    return { kind: leadOf(call) === habit.lead ? 'command' : 'data', args };
  };
}
