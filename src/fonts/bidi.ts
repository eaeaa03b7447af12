// Puts a line's pieces in their order on screen, by the main rules of Unicode's bidirectional algorithm (UAX #9).

/** Hebrew, Arabic and their neighbours, with their presentation forms. */
const RTL = '\\u0590-\\u065f\\u066e-\\u06ef\\u06fa-\\u08ff\\ufb1d-\\ufdff\\ufe70-\\ufefc\\u200f';
const HAS_RTL = new RegExp(`[${RTL}]`);
/** A right-to-left word, a number, a left-to-right word, or one character with no direction. */
const TOKEN = new RegExp(
  `([${RTL}][${RTL}\\u200c\\u200d]*)|([$€£₪#]?\\p{Nd}+(?:[-+.,:/]\\p{Nd}+)*[%°]?)|((?:(?![${RTL}])\\p{L}\\p{M}*)+)|.(?:\\p{M}|\\u200d.)*`,
  'gsu',
);
const PAIRS = '()[]{}<>«»';

export const hasRtl = (text: string): boolean => HAS_RTL.test(text);

/** Whether a paragraph's first letter is of a right-to-left script. */
export const startsRtl = (text: string): boolean => hasRtl(/\p{L}/u.exec(text)?.[0] ?? '');

/** From left to right. A right-to-left word stays as it is typed, for the browser to shape. */
export function visualOrder(line: string, rtl: boolean): string[] {
  if (!hasRtl(line)) return [line];
  let afterRtl = rtl;
  const tokens = [...line.matchAll(TOKEN)].map(([text, word, number, ltrWord]) => {
    if (word || ltrWord) afterRtl = Boolean(word);
    // A number goes with the word before it, but its digits run from left to right.
    return { text, rtl: word || number || ltrWord ? afterRtl : undefined, digits: Boolean(number), level: 0 };
  });
  /** For each token, the direction of the first one from there on that has a direction. */
  const following: boolean[] = [];
  for (let i = tokens.length - 1; i >= 0; i--) following[i] = tokens[i].rtl ?? following[i + 1] ?? rtl;
  const opened: (boolean | undefined)[] = [];
  let before = rtl;
  tokens.forEach((token, i) => {
    // A closing bracket goes with its opening one.
    if (/^[)\]}]$/.test(token.text)) token.rtl = opened.pop();
    const direction = token.rtl ?? (before === following[i] ? before : rtl);
    if (/^[([{]$/.test(token.text)) opened.push(direction);
    before = token.rtl ?? before;
    token.level = direction ? (token.digits ? 2 : 1) : rtl ? 2 : 0;
    if (token.level === 1 && PAIRS.includes(token.text)) token.text = PAIRS[PAIRS.indexOf(token.text) ^ 1];
  });
  for (const level of [2, 1]) {
    for (let start = 0, end = 0; start < tokens.length; start = ++end) {
      while (tokens[end]?.level >= level) end++;
      for (let a = start, b = end - 1; a < b; a++, b--) [tokens[a], tokens[b]] = [tokens[b], tokens[a]];
    }
  }
  return tokens.map(({ text }) => text);
}
