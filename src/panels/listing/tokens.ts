// Cuts pasted C, Python, Lua or bare hex into tokens, in one pass. Nothing is ever evaluated.

export interface Token {
  /** A word, a number, one mark, a line end, or a directive such as `#define`. */
  text: string;
  line: number;
  /** The text of a comment, for the token `//`. */
  comment?: string;
}

const TOKEN = new RegExp(
  [
    /^[ \t]*(?:```|~~~)\w*/,
    /#[ \t]?(?:define|ifn?def|if|elif|else|endif)\b/,
    /(\/\/|#|(?<!\S)--(?!\w+\)))/,
    /(\/\*)/,
    /"[^"\n]{0,200}"/,
    /\$?\w+/,
    /[^\s]|\n/,
  ]
    .map(({ source }) => source)
    .join('|'),
  'gm',
);

/** PDFs set in Chinese fonts give full-width marks, and typesetters turn the x of 0x into a times sign. */
const toAscii = (text: string): string =>
  text
    .replace(/[\uff01-\uff5e]/g, (char) => String.fromCharCode(char.charCodeAt(0) - 0xfee0))
    .replace(/\b[0O][xX×](?=[\da-fA-F]{1,2}\b)/g, '0x');

export function tokenize(pasted: string, line = 1): Token[] {
  const text = toAscii(pasted);
  const tokens: Token[] = [];
  const lastCloser = text.lastIndexOf('*/');
  TOKEN.lastIndex = 0;
  for (let found; (found = TOKEN.exec(text));) {
    const [word, toLineEnd, block] = found;
    if (toLineEnd || block) {
      const from = TOKEN.lastIndex;
      // A block comment that lost its end stops with the line.
      const closed = block && from <= lastCloser;
      const end = (text.indexOf(closed ? '*/' : '\n', from) + 1 || text.length + 1) - 1;
      const comment = text.slice(from, end);
      tokens.push({ text: '//', line, comment });
      line += comment.split('\n').length - 1;
      TOKEN.lastIndex = closed ? end + 2 : end;
    } else if (!/^\s*[`~]{3}/.test(word)) {
      tokens.push({ text: word.replace(/^#\s/, '#'), line });
      if (word === '\n') line++;
    }
  }
  return tokens;
}

/** A literal as C, Python or an assembler writes it. */
export function numberOf(text: string): number | undefined {
  const [, prefixed, suffixed] = /^(?:(?:0x|\$)([\da-f]{1,8})u?|([\da-f]{2}|0[\da-f]{2})h)$/i.exec(text) ?? [];
  if (prefixed ?? suffixed) return parseInt(prefixed ?? suffixed, 16);
  return /^(\d{1,9}|0b[01]{1,8})$/i.test(text) ? Number(text) : undefined;
}

export const isName = (text: string | undefined): boolean => /^[a-z_]/i.test(text ?? '');

const OPERATORS: Record<string, (a: number, b: number) => number> = {
  '|': (a, b) => a | b,
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
};
const IGNORED = /^([()\n]|u?int8(_t)?|u8|byte|unsigned|u?char|const)$/;

/** The value of literals and known names joined by one kind of operator, such as `0x40 | 0` or `HEIGHT - 1`. */
export function valueOf(words: readonly string[], names: (name: string) => number | undefined): number | undefined {
  const parts = words.filter((word) => !IGNORED.test(word));
  const values = parts.filter((_, i) => i % 2 === 0).map((word) => names(word) ?? numberOf(word));
  const plain = parts.every((word, i) => i % 2 === 0 || (word === parts[1] && Object.hasOwn(OPERATORS, word)));
  if (!plain || parts.length % 2 === 0 || values.includes(undefined)) return undefined;
  return (values as number[]).reduce((a, b) => OPERATORS[parts[1]](a, b));
}
