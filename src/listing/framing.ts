// Takes out the bytes that only frame the commands: I2C's address and control bytes, and a table's counts.
import type { ChipId } from '../controllers/chips.js';
import { groupBy } from './groups.js';
import { opcodesOf } from './opcodes.js';
import type { Write } from './types.js';

const WRITE_ADDRESSES: unknown[] = [0x78, 0x7a, 0x3c, 0x3d];
const Control = { commands: 0x00, data: 0x40, oneCommand: 0x80, oneData: 0xc0 } as const;
const CONTROLS: unknown[] = Object.values(Control);
const HAS_DELAY = 0x80;
const MOST_ARGUMENTS = 64;

/** What one I2C transaction carries, or undefined if these bytes are none. */
function payloadOf(writes: Write[]): Write[] | undefined {
  const hasAddress = writes.length > 2 && (writes[0].value === undefined || WRITE_ADDRESSES.includes(writes[0].value));
  let at = Number(hasAddress);
  if (writes.length < 2 || !CONTROLS.includes(writes[at].value)) return undefined;
  // Some tables hold a transaction for each byte.
  const paired =
    writes.length > 5 &&
    writes.length % 2 === at &&
    writes.every(({ value }, i) => i < at || i % 2 !== at || value === 0);
  const payload: Write[] = [];
  while (at < writes.length) {
    const control = writes[at++].value!;
    if (!CONTROLS.includes(control)) return undefined;
    const end = control & Control.oneCommand || paired ? at + 1 : writes.length;
    for (; at < Math.min(end, writes.length); at++)
      payload.push({ ...writes[at], kind: control & Control.data ? 'data' : 'either' });
  }
  return payload;
}

/** `calls` holds the bytes of each call to one function. A transaction is a call, a run of calls, or all of them. */
export function withoutControlBytes(calls: Write[][], isNamed: boolean): Write[][] {
  const isRead = (writes: Write[]): boolean => writes.length > 0 && writes[0].kind !== 'unread';
  const follows = (i: number): boolean =>
    i > 0 && isRead(calls[i - 1]) && calls[i][0].call === calls[i - 1][0].call + 1;
  const groupings = [() => false, follows, (i: number) => i > 0];
  for (const joins of groupings.slice(0, isNamed ? 1 : undefined)) {
    const transactions: Write[][] = [];
    for (const [i, writes] of calls.entries()) {
      if (!isRead(writes)) continue;
      if (transactions.length === 0 || !joins(i)) transactions.push([]);
      for (const write of writes) transactions.at(-1)!.push(write);
    }
    const payloads = transactions.map(payloadOf);
    // A listing can also start with a start line, or with the two halves of a column address.
    const [first, second] = (transactions[0] ?? []).map(({ value }) => value);
    const isCommand =
      first === Control.data ||
      first === Control.oneData ||
      (transactions.length === 1 && first === 0 && second! >> 4 === 1);
    if (isCommand || payloads.includes(undefined)) continue;
    const byCall = groupBy(payloads.flat() as Write[], ({ call }) => call);
    return calls.map((writes) => (isRead(writes) ? (byCall.get(writes[0].call) ?? []) : writes));
  }
  return calls;
}

/** Reads entries of an opcode, a count and arguments, or of a length and that many bytes. */
function entriesOf(writes: Write[], start: number, lengthFirst: boolean): Write[][] | undefined {
  const entries: Write[][] = [];
  const isEnd = ({ value }: Write): boolean => value === 0 || value === 0xff || value === undefined;
  let at = start;
  while (at < writes.length && !(writes.length - at <= 2 && writes.slice(at).every(isEnd))) {
    const stated = writes[lengthFirst ? at : at + 1]?.value;
    if (stated === undefined) return undefined;
    const count = lengthFirst ? stated - 1 : stated & ~HAS_DELAY;
    if (count < 0 || count > MOST_ARGUMENTS || at + 2 + count > writes.length) return undefined;
    entries.push([writes[lengthFirst ? at + 1 : at], ...writes.slice(at + 2, at + 2 + count)]);
    at += 2 + count + Number(stated >= HAS_DELAY);
  }
  return entries;
}

function withoutCountsIn(writes: Write[], chip: ChipId): Write[] {
  const table = opcodesOf(chip);
  // A table may start with how many entries it has.
  for (const [start, lengthFirst] of [
    [0, false],
    [1, false],
    [0, true],
  ] as const) {
    const entries = entriesOf(writes, start, lengthFirst);
    if (!entries || entries.length < 2 || (start > 0 && writes[0].value !== entries.length)) continue;
    const known = entries.filter(([{ value }]) => table[value!]);
    const fitting = known.filter((entry) => table[entry[0].value!]!.args === entry.length - 1).length;
    const named = entries.filter(([{ missing }]) => missing).length;
    // One entry may be another chip's, or miscounted.
    if (3 * (fitting + named) < 2 * entries.length) continue;
    return entries.flatMap((entry) => entry.map((write, i) => ({ ...write, kind: i > 0 ? 'argument' : 'opcode' })));
  }
  return writes;
}

/** Drops the counts from tables that have them, as Adafruit's libraries and CircuitPython write them. */
export function withoutCounts(writes: Write[], chip: ChipId): Write[] {
  const stretches = (joins: (a: Write, b: Write) => boolean, all: Write[]): Write[] => {
    const parts: Write[][] = [];
    for (const [i, write] of all.entries()) {
      if (i === 0 || !joins(all[i - 1], write)) parts.push([]);
      parts.at(-1)!.push(write);
    }
    return parts.flatMap((part) =>
      part.some(({ kind }) => kind === 'either') && !part.some(({ kind }) => kind === 'opcode')
        ? withoutCountsIn(part, chip)
        : part,
    );
  };
  const bySource = stretches((a, b) => a.source === b.source && !a.hidden && !b.hidden, writes);
  return stretches((a, b) => a.call === b.call, bySource);
}
