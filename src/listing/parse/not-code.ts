// Bytes that are not in code: bare hex, and calls that a comment has swallowed.
import { Expressions } from './expressions.js';
import { isConstantName, type Expression, type Statement } from './syntax.js';
import { Cursor, isName, tokenize, type Comment, type Token } from './tokens.js';

const BYTE = /^((0x|\$)0?[\da-f]{1,2}|0?[\da-f]{2}h|[\da-f]{2})$/i;

/** The bytes that start a line, after any label. Page numbers and prose give none. */
export function bareBytes(line: Token[]): Expression[] {
  const body = line.slice(line.findIndex(({ text }) => text === ':') + 1);
  // A table that was copied without its braces may name its bytes.
  const isItem = ({ text }: Token, i: number): boolean =>
    BYTE.test(text)
      ? !/^(=|\.|->)$/.test(body[i + 1]?.text)
      : isConstantName(text) && text.includes('_') && body[i + 1]?.text === ',';
  const isMark = ({ text }: Token): boolean => /^[,;{}[\]|`*•-]$/.test(text);
  const end = body.findIndex((token, i) => !isMark(token) && !isItem(token, i));
  const run = body.slice(0, end < 0 ? undefined : end).filter((token) => !isMark(token));
  if (end >= 0 && run.length < 2 && !/[xhA-F$]/.test(run[0]?.text ?? '')) return [];
  return run.map(({ text, line }) =>
    BYTE.test(text)
      ? { kind: 'number', value: parseInt(text.replace(/^\$/, ''), 16), line }
      : { kind: 'name', name: text, owners: [], line },
  );
}

/** The calls in a comment. One that starts it was probably commented out on purpose. */
export function hiddenCalls({ text, line }: Comment): Statement[] {
  const calls: (Statement & { kind: 'hidden' })[] = [];
  // In a block of several lines, each `//` ends with its line. On one line, it may stand where a line break was lost.
  const code = text.includes('\n') ? text.replace(/\/\/.*/g, '') : text;
  for (const piece of code.split('//')) {
    const cursor = new Cursor(tokenize(piece, false, line), false);
    const expressions = new Expressions(cursor);
    const before = calls.length;
    while (cursor.text) {
      const { at } = cursor;
      const call = isName(cursor.text) && cursor.peek(1).text === '(' ? expressions.read() : void cursor.next();
      if (call?.kind !== 'call') continue;
      cursor.accept(';');
      const last = at > 0 && calls.length === before && !cursor.text;
      calls.push({ kind: 'hidden', call, hidden: last ? 'last' : 'inside', line: call.line });
    }
  }
  const joined = calls.filter(({ hidden }) => hidden === 'last').length > 1;
  return joined ? calls.map((call) => ({ ...call, hidden: 'joined' })) : calls;
}
