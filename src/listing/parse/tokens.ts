// Cuts pasted C, Python, Lua or bare hex into tokens, in one pass.
import type { Guard } from './syntax.js';

export interface Comment {
  text: string;
  line: number;
}

export interface Token {
  /** A word, a number, a string, a mark, or a directive such as `#define`. The last token's is empty. */
  text: string;
  line: number;
  column: number;
  /** It starts its line. */
  first: boolean;
  /** A space comes before it. */
  spaced: boolean;
  /** Those between it and the token before. */
  comments?: Comment[];
  guard?: Guard;
}

const pattern = (...parts: RegExp[]): RegExp => new RegExp(parts.map(({ source }) => source).join('|'), 'gm');

/** Code fences, and words that say where data is kept or what type it has. */
const NOISE = pattern(
  /(?:```|~~~)\w*/,
  /\\\n?[^\w\s]?/,
  /\b(?:\w{0,9}PROGMEM|__flash|await|mut|vec!|as u8|\w{1,12}_cast<[^>\n]{0,40}>|new \w{1,9} ?\[\w{0,4}\]|new)(?!\w)/,
  /\[\w{0,4}\](?:byte|uint8)(?=\{)|__attribute__ ?\(\([^;=\n]{0,60}\)\)/,
);
const STRING = /b?"(?:[^"\\\n]|\\.){0,999}"|(?<!\w)b?'(?:[^'\\\n]|\\.){0,999}'/;
const OPERATOR = /<<=?|>>=?|\+\+|--|&&|\|\||->|=>|::|\.\.=?|[-+*|&^=!<>:~]=/;
const DIRECTIVE = /#[ \t]{0,9}(?:define|undef|ifn?def|if|elif|else|endif|error)\b/;

const tokensOf = (comment: RegExp): RegExp =>
  new RegExp(
    `(${NOISE.source})|(${comment.source})|${pattern(DIRECTIVE, STRING, /\$?\w+/, OPERATOR, /\/\/|\S|\n/).source}`,
    'g',
  );

const C_TOKEN = tokensOf(
  /\/\/|\/\*|#(?![ \t]{0,9}(?:define|undef|ifn?def|if|elif|else|endif|error)\b)|(?<![\w)\]])--(?!\w+[);,\]])/,
);
const PYTHON_TOKEN = tokensOf(/#|"""|'''/);
const CLOSERS: Record<string, string> = { '/*': '*/', '"""': '"""', "'''": "'''" };

export const isPython = (text: string): boolean =>
  /^[ \t]{0,40}(def \w+ ?\(|import \w+$|from [\w.]+ import |for [\w, ]{1,40} in [([][^{\n]{0,200}$|(if|for|while) [^;{\n]{1,200}:[ \t]{0,40}(#|$|[a-z_][\w.]{0,60}\())/m.test(
    text,
  ) && !/\);[ \t]{0,40}$/m.test(text.replace(/#.*/g, ''));

/** PDFs set in Chinese fonts give full-width marks, and typesetters turn the x of 0x into a times sign. */
const toAscii = (text: string): string =>
  text
    .replace(/[\uff01-\uff5e]/g, (char) => String.fromCharCode(char.charCodeAt(0) - 0xfee0))
    .replace(/\b[0O][xX×](?=[\da-fA-F]{1,2}\b)/g, '0x');

export function tokenize(pasted: string, python: boolean, line = 1): Token[] {
  const text = toAscii(pasted);
  const tokens: Token[] = [];
  const token = python ? PYTHON_TOKEN : C_TOKEN;
  const lastCloser = text.lastIndexOf('*/');
  const hasConditions = /#[ \t]{0,9}endif/.test(text);
  let comments: Comment[] | undefined;
  let lineStart = 0;
  let first = true;
  token.lastIndex = 0;
  for (let found; (found = token.exec(text));) {
    const [word, noise, opener] = found;
    const isDirective = word.length > 1 && word[0] === '#';
    // "# if it is dark" is a remark, unless the text has such directives.
    if (opener || (isDirective && /\s/.test(word) && !(first && (hasConditions || word.endsWith('define'))))) {
      const from = token.lastIndex;
      // A block comment that lost its end stops with the line.
      const closer = (word === '/*' && from > lastCloser ? undefined : CLOSERS[word]) ?? '\n';
      const end = (text.indexOf(closer, from) + 1 || text.length + 1) - 1;
      const comment = text.slice(from, end);
      if (comment.includes('(') && word.length < 3) (comments ??= []).push({ text: comment, line });
      const breaks = comment.split('\n').length - 1;
      line += breaks;
      first ||= breaks > 0;
      token.lastIndex = closer === '\n' ? end : end + closer.length;
    } else if (word === '\n') {
      lineStart = token.lastIndex;
      first = true;
      line++;
    } else if (noise) {
      if (noise.includes('\n')) line++;
    } else {
      const spaced = /\s/.test(text[found.index - 1] ?? ' ');
      const column = found.index - lineStart;
      tokens.push({ text: isDirective ? word.replace(/\s/g, '') : word, line, column, first, spaced, comments });
      comments = undefined;
      first = false;
    }
  }
  tokens.push({ text: '', line, column: -1, first: true, spaced: true, comments });
  return tokens;
}

/** A literal as C, Python or an assembler writes it. */
export function numberOf(text: string): number | undefined {
  // Arduino has a name for each byte in binary.
  if (/^B[01]{8}$/.test(text)) return parseInt(text.slice(1), 2);
  if (/^0[0-7]{1,8}$/.test(text)) return parseInt(text, 8);
  if (!/^[\d$]|h$/i.test(text)) return undefined;
  const plain = text.replace(/^(\d\w*?)(ul?|l|_?u8)$/i, '$1').replaceAll('_', '');
  const [, prefixed, suffixed] = /^(?:(?:0x|\$)([\da-f]{1,8})|([\da-f]{2}|0[\da-f]{2})h)$/i.exec(plain) ?? [];
  if (prefixed ?? suffixed) return parseInt(prefixed ?? suffixed, 16);
  return /^(\d{1,9}|0b[01]{1,16})$/i.test(plain) ? Number(plain) : undefined;
}

export const isName = (text: string | undefined): boolean => /^[a-z_]\w*$/i.test(text ?? '');

const ESCAPES: Record<string, number> = { n: 10, r: 13, t: 9, 0: 0 };

/** The bytes of a string that holds bytes and not words. */
export function bytesOf(text: string): number[] | undefined {
  if (!/^b["']|^["'].*\\x/.test(text)) return undefined;
  const parts = text.slice(text[0] === 'b' ? 2 : 1, -1).match(/\\x[\da-f]{2}|\\?./gi) ?? [];
  return parts.map((part) =>
    part.length > 2 ? parseInt(part.slice(2), 16) : (ESCAPES[part[1]] ?? part.charCodeAt(part.length - 1)),
  );
}

/** A place in a list of tokens, which ends with an empty one. */
export class Cursor {
  at = 0;
  readonly python: boolean;
  readonly #tokens: Token[];

  constructor(tokens: Token[], python: boolean) {
    this.#tokens = tokens;
    this.python = python;
  }

  get token(): Token {
    return this.peek(0);
  }

  get text(): string {
    return this.token.text;
  }

  peek(ahead: number): Token {
    return this.#tokens[this.at + ahead] ?? this.#tokens.at(-1)!;
  }

  next(): Token {
    const { token } = this;
    if (token.text) this.at++;
    return token;
  }

  /** Steps over the token if it is one of these. */
  accept(...texts: string[]): boolean {
    return texts.includes(this.text) && Boolean(this.next());
  }

  /** The tokens from here to the end of the line, up to `most`. */
  restOfLine(most: number): Token[] {
    const line = [this.token];
    while (line.length < most && !this.peek(line.length).first) line.push(this.peek(line.length));
    return line;
  }
}
