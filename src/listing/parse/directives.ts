// Takes the preprocessor's lines out of the tokens. No condition is decided here: each token is marked with the `#if` branch that it is in.
import { Expressions } from './expressions.js';
import { unknown, type Expression, type Guard } from './syntax.js';
import { Cursor, isName, type Token } from './tokens.js';

/** A `#define`, or an `#undef`, which has no body. */
export interface Macro {
  name: Token;
  parameters?: string[];
  body?: Cursor;
}

const DEEPEST = 30;

export function preprocess(tokens: Token[]): { code: Token[]; macros: Macro[] } {
  const code: Token[] = [];
  const macros: Macro[] = [];
  const end = tokens.at(-1)!;
  let guard: Guard | undefined;
  let depth = 0;

  for (let at = 0; at < tokens.length;) {
    const token = tokens[at++];
    token.guard = guard;
    if (!/^#\w/.test(token.text)) {
      // What `#if 0` hides need not be code, and could open a brace that it never closes.
      if (!isSwitchedOff(guard) || token === end) code.push(token);
      continue;
    }
    const from = at;
    while (!tokens[at].first) at++;
    const words = tokens.slice(from, at);
    const rest = (skipped: number): Cursor =>
      new Cursor([...words.slice(skipped), { ...end, comments: undefined }], false);
    const word = token.text.slice(1);
    if (word === 'define' || word === 'undef') {
      if (!isName(words[0]?.text)) continue;
      const close = words[1]?.text === '(' && !words[1].spaced ? words.findIndex(({ text }) => text === ')') : 0;
      const parameters =
        close > 0
          ? words
              .slice(2, close)
              .map(({ text }) => text)
              .filter(isName)
          : undefined;
      macros.push({
        name: { ...words[0], guard },
        parameters,
        body: word === 'define' ? rest(Math.max(0, close) + 1) : undefined,
      });
    } else if (word === 'error') {
      if (guard && !guard.chain[guard.arm]) guard.chain[guard.arm] = unknown(token.text, token.line);
    } else if (word === 'endif') {
      if (depth > 0 && depth-- <= DEEPEST) guard = guard?.outer;
    } else if (word.startsWith('el')) {
      const test = word === 'else' ? undefined : new Expressions(rest(0)).read();
      if (guard && depth <= DEEPEST) guard = { ...guard, arm: guard.chain.push(test) - 1 };
    } else if (++depth <= DEEPEST) {
      const setsDefault = word === 'ifndef' && tokens[at].text === '#define' && tokens[at + 1].text === words[0]?.text;
      guard = { chain: [testOf(word, new Expressions(rest(0)).read(), setsDefault)], arm: 0, outer: guard };
    }
  }
  end.guard = undefined;
  return { code, macros };
}

function isSwitchedOff(guard: Guard | undefined): boolean {
  const test = guard?.chain[guard.arm];
  return guard !== undefined && ((test?.kind === 'number' && test.value === 0) || isSwitchedOff(guard.outer));
}

function testOf(word: string, subject: Expression, setsDefault: boolean): Expression {
  if (word === 'if') return subject;
  const { line } = subject;
  // A header that was not pasted could define the name, but then it would not need a default.
  const name = setsDefault ? 'defined here' : 'defined';
  const defined: Expression = { kind: 'call', name, owners: [], args: [subject], prose: false, line };
  return word === 'ifdef' ? defined : { kind: 'unary', operator: '!', of: defined, line };
}
