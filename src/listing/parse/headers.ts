// Tells the first line of a function from a call.
import { Expressions } from './expressions.js';
import type { Routine } from './syntax.js';
import { isName, numberOf, type Cursor } from './tokens.js';

const KEYWORD = /^(if|elif|elseif|else|for|foreach|while|switch|match|return|sizeof|defined|catch|do)$/;
const DECLARES = /^(void|def|function|fn|func)$/;
/** Bounds the look ahead, which keeps the time linear. */
const LONGEST = 120;

interface Header {
  /** Tokens before the function's own name, and before the end of its parameters. */
  name: number;
  end: number;
  /** It has no body. */
  prototype: boolean;
}

/** The header that starts here, after the words of its type. */
export function headerAt(cursor: Cursor): Header | undefined {
  if (!isName(cursor.text) || KEYWORD.test(cursor.text)) return undefined;
  let name = Number(DECLARES.test(cursor.text));
  const announced = name > 0;
  while (name < 8 && /^(::|\.)$/.test(cursor.peek(name + 1).text)) name += 2;
  if (!isName(cursor.peek(name).text) || cursor.peek(name + 1).text !== '(') return undefined;
  if (numberOf(cursor.peek(name + 2).text) !== undefined || (cursor.python && !announced)) return undefined;
  let end = name + 2;
  for (let depth = 1; depth > 0; end++) {
    const { text } = cursor.peek(end);
    depth += text === '(' ? 1 : text === ')' ? -1 : 0;
    if (end > LONGEST || depth > 3 || /^;?$/.test(text)) return undefined;
  }
  while (end < LONGEST && /^(const|override|noexcept)$/.test(cursor.peek(end).text)) end++;
  const next = cursor.peek(end).text;
  // A type that is no keyword shows only by the parameters having types too.
  const typed =
    isName(cursor.peek(name + 2).text) && /^(\w|\*$)/.test(cursor.peek(name + 3).text) && !cursor.token.first;
  if (next === ';' && (announced || (typed && !cursor.peek(-1).text.match(KEYWORD))))
    return { name, end, prototype: true };
  return announced || next === '{' ? { name, end, prototype: false } : undefined;
}

/** Reads the parameters between the brackets, and leaves the cursor at the header's end. */
export function readParameters(cursor: Cursor, header: Header): Routine['parameters'] {
  const parameters: Routine['parameters'] = [];
  const end = cursor.at + header.end;
  const expressions = new Expressions(cursor);
  let name = '';
  let fallback: Routine['parameters'][0]['fallback'];
  let settled = false;
  for (cursor.at += header.name + 2; cursor.at < end;) {
    const { text } = cursor.next();
    if (text === '=') fallback = expressions.read();
    // The name is the last word in C, and comes before the colon elsewhere.
    settled ||= /^[:[]$/.test(text);
    if (isName(text) && !settled) name = text;
    if (text !== ',' && text !== ')') continue;
    if (!/^(void|self|const|override|noexcept)?$/.test(name)) parameters.push({ name, fallback });
    name = '';
    fallback = undefined;
    settled = false;
  }
  return parameters;
}
