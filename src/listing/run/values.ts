// What an expression can come to, without the rest of its program.

/** An element of a list, with where it was written. */
export interface Item<V = Value> {
  value: V;
  line: number;
  /** The branch that it is in, if that was taken on a guess. */
  arm?: object;
}

/** An array, or a pointer into one. */
export interface List {
  items: Item[];
  at: number;
}

export interface Unknown {
  /** As a person would write it. The same text is the same value. */
  text: string;
  /** A constant in it that the text does not define. */
  missing?: string;
  /** What it comes to if a name in it has its likely value: the glass's size, or a parameter's default. */
  likely?: { value: number; name: string; given: number; ofGlass: boolean };
  /** The table that it is an element of. */
  from?: List;
  /** It tells whether a call worked. */
  outcome?: boolean;
  /** As a test, it is the opposite of its text. */
  negated?: boolean;
  /** Its text compares these two. */
  equals?: [subject: string, value: Value];
}

export type Value = number | List | Unknown;

export const isList = (value: Value | undefined): value is List => typeof value === 'object' && 'items' in value;
export const isUnknown = (value: Value | undefined): value is Unknown => typeof value === 'object' && 'text' in value;
export const listOf = (items: Item[]): List => ({ items, at: 0 });
export const itemsOf = ({ items, at }: List): Item[] => items.slice(at);

const LONGEST_TEXT = 80;

export function textOf(value: Value): string {
  if (!isUnknown(value)) return isList(value) ? '[…]' : String(value);
  return value.negated ? `not ${value.text}` : value.text;
}

const OPERATORS: Record<string, (a: number, b: number) => number | boolean> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => Math.trunc(a / b),
  '%': (a, b) => a % b,
  '|': (a, b) => a | b,
  '&': (a, b) => a & b,
  '^': (a, b) => a ^ b,
  '<<': (a, b) => a << b,
  '>>': (a, b) => a >> b,
  '==': (a, b) => a === b,
  '<': (a, b) => a < b,
  '>': (a, b) => a > b,
  '<=': (a, b) => a <= b,
  '>=': (a, b) => a >= b,
};

export function not(value: Value): Value {
  if (!isUnknown(value)) return Number(isList(value) ? value.items.length <= value.at : !value);
  const likely = value.likely && { ...value.likely, value: Number(!value.likely.value) };
  return { ...value, negated: !value.negated, likely };
}

export function calculate(operator: string, left: Value, right: Value): Value {
  if (operator === '!=') return not(calculate('==', left, right));
  const apply = (a: Value | undefined, b: Value | undefined): number =>
    typeof a === 'number' && typeof b === 'number' ? Number(OPERATORS[operator]?.(a, b)) : NaN;
  const exact = apply(left, right);
  if (Number.isSafeInteger(exact)) return exact;
  if (isList(left) && isList(right)) {
    if (operator === '+') return listOf([...itemsOf(left), ...itemsOf(right)]);
    const same = left.items === right.items;
    if (same || operator === '==') return calculate(operator, same ? left.at : not(left), same ? right.at : 1);
  }
  if (isList(left) && typeof right === 'number' && /^[-+]$/.test(operator))
    return { ...left, at: Math.max(0, apply(left.at, right)) };
  if (operator === '==' && isUnknown(left) && right === 0 && !left.missing && left.negated) return not(left);
  if (operator === '==' && isUnknown(right) && !isUnknown(left)) return calculate(operator, right, left);

  const [a, b] = [left, right].map((side): Partial<Unknown> => (isUnknown(side) ? side : {}));
  const words = [left, right].map(textOf).map((text) => (text.includes(' ') ? `(${text})` : text));
  const likely = a.likely ?? b.likely;
  const value = apply(a.likely?.value ?? left, b.likely?.value ?? right);
  return {
    text: words.join(` ${operator} `).slice(0, LONGEST_TEXT),
    missing: a.missing ?? b.missing,
    likely: likely && Number.isSafeInteger(value) ? { ...likely, value } : undefined,
    from: a.from ?? b.from,
    outcome: a.outcome ?? b.outcome,
    equals: operator === '==' ? [textOf(left), right] : undefined,
  };
}
