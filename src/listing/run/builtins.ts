// Functions of the languages themselves, and the wrappers that libraries put around constants.
import { calculate, isList, itemsOf, listOf, textOf, type Value } from './values.js';

/** A longer run of numbers is a frame buffer or a drawing loop, and no part of a listing. */
export const LONGEST_RUN = 64;

const SAME =
  /^(const|Ok|_u|U|u?int\d*|uint8_t|UINT8_C|u8|byte|ord|tuple|list|memoryview|i?pairs|iter|PSTR|pgm_read_\w+)$/;

const numbers = (length: number, valueAt: (i: number) => number, line: number): Value =>
  listOf(Array.from({ length: Math.min(Math.max(0, length), LONGEST_RUN) }, (_, i) => ({ value: valueAt(i), line })));

export function range([first, second, step = 1]: Value[], line: number): Value {
  const [from, to] = second === undefined ? [0, first] : [first, second];
  if (typeof from !== 'number' || typeof to !== 'number' || typeof step !== 'number' || step === 0)
    return { text: 'range' };
  // A loop over a table's indices can be as long as the table.
  const length = Math.min(Math.max(0, Math.ceil((to - from) / step)), 8 * LONGEST_RUN);
  return listOf(Array.from({ length }, (_, i) => ({ value: from + i * step, line })));
}

/** Undefined if `name` is no built-in. */
export function builtin(name: string, args: Value[], line: number): Value | undefined {
  const [first] = args;
  if (name === 'range') return range(args, line);
  if (args.length !== 1) return /^(bytes|bytearray)$/.test(name) && !first ? listOf([]) : undefined;
  const digits = /^(fromhex|unhexlify)$/.test(name) && /^["']([\da-f ]+)["']$/i.exec(textOf(first))?.[1].match(/\w\w/g);
  if (digits) return listOf(digits.map((pair) => ({ value: parseInt(pair, 16), line })));
  if (SAME.test(name)) return first;
  if (/^(BIT|_BV|bit)$/.test(name)) return calculate('<<', 1, first);
  if (/^(bytes|bytearray|Uint8Array|from)$/.test(name))
    return isList(first) ? listOf(itemsOf(first)) : typeof first === 'number' ? numbers(first, () => 0, line) : first;
  if (/^(sizeof|len|ARRAY_SIZE|ARRAY_LEN|count_?of|_countof|NELEMS)$/.test(name))
    return isList(first)
      ? first.items.length - first.at
      : typeof first === 'number' || /^(u?int8_t|char|byte|u8)$/.test(first.text)
        ? 1
        : { text: `the size of ${first.text}` };
  return undefined;
}
