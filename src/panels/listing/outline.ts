// Finds the functions, calls, constants and bare bytes in a text. Braces are not counted, as PDFs lose and add them.
import { Branches } from './branches.js';
import { isName, numberOf, tokenize, valueOf, type Token } from './tokens.js';
import type { Write } from './types.js';

export interface Call extends Pick<Write, 'line' | 'hidden' | 'branches'> {
  name: string;
  args: string[][];
}

/** A function, an array, or the text between them. */
export interface Section {
  name: string | undefined;
  parameters: string[];
  calls: Call[];
  bytes: Write[];
}

export interface Outline {
  sections: Section[];
  constants: Map<string, number>;
}

/** Bounds the look ahead, which keeps the time linear. A grey table fits. */
const LONGEST_CALL = 300;
const KEYWORD = /^(if|elif|for|while|switch|return|sizeof|defined)$/;
const DECLARES = /^(void|def|function|fn|func)$/;

/** The arguments of the call whose name is at `at`, and where it ends. */
function readCall(tokens: Token[], at: number): { args: string[][]; end: number } | undefined {
  if (!isName(tokens[at].text) || tokens[at + 1]?.text !== '(') return undefined;
  const args: string[][] = [[]];
  for (let end = at + 2, depth = 1; end < Math.min(tokens.length, at + LONGEST_CALL); end++) {
    const { text } = tokens[end];
    depth += text === '(' ? 1 : text === ')' ? -1 : 0;
    // A call that lost its closing bracket ends at the semicolon.
    if (depth === 0 || (text === ';' && tokens[at].text !== 'for'))
      return { args: args.filter((arg) => arg.length), end };
    if (depth > 4) break;
    if (text === ',') args.push([]);
    else if (!/^(\/\/|[\n[\]{}])$/.test(text)) args.at(-1)!.push(text);
  }
  return undefined;
}

/** The calls in a comment. One that starts it was commented out on purpose. */
function hiddenCalls({ comment = '', line }: Token, branches: Call['branches']): Call[] {
  if (!comment.includes('(')) return [];
  const pieces = comment.split('//');
  const calls = pieces.flatMap((piece) => {
    const tokens = tokenize(piece, line).filter(({ text }) => text !== ';');
    const found: Call[] = [];
    for (let at = 0; at < tokens.length; at++) {
      const call = readCall(tokens, at);
      if (!call) continue;
      const last = at > 0 && found.length === 0 && call.end === tokens.length - 1;
      found.push({
        name: tokens[at].text,
        args: call.args,
        line: tokens[at].line,
        hidden: last ? 'last' : 'inside',
        branches,
      });
      at = call.end;
    }
    return found;
  });
  const joined = calls.filter(({ hidden }) => hidden === 'last').length > 1;
  return joined ? calls.map((call) => ({ ...call, hidden: 'joined' })) : calls;
}

/** The bytes that start a line of bare hex, after any label. Page numbers and prose give none. */
function bareBytes(line: string[]): number[] {
  const words = line.slice(line.indexOf(':') + 1).filter((word) => !/^([,;{}[\]|`*•-]|\/\/)$/i.test(word));
  const isByte = (word: string): boolean => /^((0x|\$)[\da-f]{1,2}|0?[\da-f]{2}h|[\da-f]{2})$/i.test(word);
  const run = words.slice(0, (words.findIndex((word) => !isByte(word)) + 1 || Infinity) - 1);
  const certain = run.length === words.length || run.length > 1 || /[xhA-F$]/.test(run[0] ?? '');
  return certain ? run.map((word) => parseInt(word.replace(/^\$/, ''), 16)) : [];
}

export function outline(text: string): Outline {
  const tokens = tokenize(text);
  const constants = new Map<string, number>();
  const sections: Section[] = [];
  const begin = (name?: string, parameters: string[] = []): Section =>
    sections[sections.push({ name, parameters, calls: [], bytes: [] }) - 1];
  const known = (words: string[]): number | undefined => valueOf(words, (name) => constants.get(name));
  const wordsUntil = (from: number, end: RegExp): string[] => {
    const words: string[] = [];
    for (let at = from; at < tokens.length && words.length < 16 && !end.test(tokens[at].text); at++)
      words.push(tokens[at].text);
    return words;
  };
  const nextWord = (from: number): string | undefined =>
    tokens.slice(from, from + 8).find(({ text }) => text !== '\n' && text !== '//')?.text;

  let section = begin();
  const [directives, statements] = [new Branches(), new Branches()];
  const branches = (): Write['branches'] => [directives.current, statements.current];
  /** The mark that ends the statement's branch. */
  let branchEnd = '';
  /** The words of this line so far, unless it is code. */
  let bare: string[] | undefined = [];

  /** Reads the items of an array, and returns where it ends. */
  function readArray(from: number): number {
    let item: string[] = [];
    for (let at = from; ; at++) {
      const token = tokens[at] ?? { ...tokens[at - 1], text: '}' };
      if (!/^([,;}\]\n]|\/\/|#.+)$/.test(token.text)) {
        if (token.text !== '{' && item.length < 16) item.push(token.text);
        continue;
      }
      if (item.length > 0) {
        const source = item.join(' ');
        section.bytes.push({ value: known(item), line: token.line, kind: 'either', source, branches: branches() });
      }
      item = [];
      if (token.text[0] === '#') at = directive(at) - 1;
      if (/^[;\]]$/.test(token.text) || (token.text === '}' && nextWord(at + 1) !== ',')) return at;
    }
  }

  /** Returns where its line ends. */
  function directive(at: number): number {
    const word = tokens[at].text;
    const [name, ...value] = wordsUntil(at + 1, /^(\n|\/\/)$/);
    if (word === '#endif') directives.leave();
    else if (word.startsWith('#el')) directives.enterElse();
    else if (word !== '#define') directives.enter();
    else if (known(value) !== undefined) constants.set(name, known(value)!);
    while (at < tokens.length && tokens[at].text !== '\n') at++;
    return at;
  }

  for (let at = 0; at <= tokens.length; at++) {
    const token = tokens[at] ?? { text: '\n', line: tokens.at(-1)?.line ?? 1 };
    const { text, line } = token;
    const call = tokens[at] && readCall(tokens, at);
    if (text === '\n') {
      for (const value of bare ? bareBytes(bare) : [])
        section.bytes.push({ value, line, kind: 'either', branches: branches() });
      bare = [];
    } else if (token.comment !== undefined) {
      for (const hidden of hiddenCalls(token, branches())) section.calls.push(hidden);
    } else if (text[0] === '#') {
      at = directive(at) - 1;
    } else if ((text === 'if' && call) || text === 'else') {
      if (text === 'else') statements.enterElse();
      else if (tokens[at - 1]?.text !== 'else') statements.enter();
      at = call?.end ?? at;
      branchEnd = nextWord(at + 1) === '{' ? '}' : ';';
    } else if (call) {
      const defines = nextWord(call.end + 1) === '{' || DECLARES.test(tokens[at - 1]?.text ?? '');
      const { args } = call;
      if (defines && !KEYWORD.test(text)) {
        section = begin(
          text,
          args.map((arg) => arg.at(-1)!).filter((name) => name !== 'void' && name !== 'self'),
        );
        statements.leave();
      } else if (!KEYWORD.test(text)) {
        section.calls.push({ name: text, args, line, branches: branches() });
      }
      // Prose has brackets too, as in "AE (display off)".
      if (bare && /^[\dA-F]{2}$/.test(text)) bare.push(text);
      else bare = undefined;
      at = call.end;
    } else if (text === '=' && /^[{[]$/.test(nextWord(at + 1) ?? '')) {
      const name = bare?.findLast((word) => isName(word) && word !== 'PROGMEM');
      section = begin(name ?? 'array');
      while (!/^[{[]$/.test(tokens[at].text)) at++;
      at = readArray(at + 1);
      section = begin();
      bare = undefined;
    } else {
      const value = text === '=' ? known(wordsUntil(at + 1, /^([\n;,]|\/\/)$/)) : undefined;
      // Constants are capitalised, which loop counters are not.
      const name = tokens[at - 1]?.text;
      if (value !== undefined && /^_?[A-Z]\w{2}/.test(name) && numberOf(name) === undefined) constants.set(name, value);
      if (text === branchEnd) statements.leave();
      bare?.push(text);
    }
  }
  return { sections, constants };
}
