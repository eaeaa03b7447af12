// JSON as people type and paste it. The JSON5 package is too large for the drop-in file, and refuses curly quotes.
import { oledError } from '../errors.js';
import { quote } from '../text.js';

/** Spaces of every kind, comments, and the marks of a code fence. */
const GAP = /[\s\u200b]+|(?:\/\/|# ).*|\/\*[^]*?\*\/|(?:`+|~~~)\w*/y;
const QUOTED = /(?:"((?:\\.|[^"\\\n]){0,999})"|'((?:\\.|[^'\\\n]){0,999})')(?![\w#])/y;
/** A word processor curls either mark or both, so such text ends at the first one that could close a value. */
const CURLED = /["'‘-„]((?:\\.|[^\\\n]){0,999}?)["'‘-„](?=\s*(?:[,，:：}\]/]|$))/y;
const WORD = /[\w$.+-]+/y;
const WORDS = new Map<string, unknown>(Object.entries({ true: true, false: false, null: null }));
const DEEPEST = 20;

export function parseLooseJson(text: string, remedy: string): unknown {
  let at = 0;

  function take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = at;
    const found = pattern.exec(text);
    if (found) at = pattern.lastIndex;
    return found;
  }

  function next(pattern: RegExp): RegExpExecArray | null {
    while (take(GAP)) continue;
    return take(pattern);
  }

  function fail(wanted: string, from = at): never {
    const lines = text.slice(0, from).split('\n');
    const place = `line ${lines.length}, column ${lines.at(-1)!.length + 1}`;
    const found = from < text.length ? quote(text.slice(from, from + 20).split('\n')[0]) : 'the end';
    throw oledError(
      'bad-definition',
      `The panel definition is not JSON: ${place} has ${found}, where ${wanted} is due.`,
      remedy,
    );
  }

  function string(): string | undefined {
    const found = next(QUOTED) ?? take(CURLED);
    return (found?.[1] ?? found?.[2])?.replace(/\\(u[\da-f]{4}|.)/gi, (escape, code: string) =>
      /^(u.|[bfnrt])/.test(code) ? (JSON.parse(`"${escape}"`) as string) : code,
    );
  }

  function list<T>(end: RegExp, item: () => T): T[] {
    const items: T[] = [];
    while (!next(end)) {
      items.push(item());
      if (next(end)) break;
      if (!next(/[,，]/y)) fail(`a comma or ${end.source.at(-1)}`);
    }
    return items;
  }

  function entry(depth: number): [string, unknown] {
    const key = string() ?? take(WORD)?.[0] ?? fail("a field's name");
    if (!next(/[:：]/y)) fail('a colon');
    return [key, value(depth)];
  }

  function value(depth: number): unknown {
    if (depth < DEEPEST && next(/\{/y)) return Object.fromEntries(list(/\}/y, () => entry(depth + 1)));
    if (depth < DEEPEST && next(/\[/y)) return list(/\]/y, () => value(depth + 1));
    const quoted = string();
    if (quoted !== undefined) return quoted;
    const from = at;
    const word = take(WORD)?.[0] ?? '?';
    if (WORDS.has(word)) return WORDS.get(word);
    return Number.isNaN(Number(word)) ? fail('a number, true, false or text in quotes', from) : Number(word);
  }

  try {
    return JSON.parse(text);
  } catch {
    const result = value(0);
    if (!next(/$/y)) fail('the end');
    return result;
  }
}
