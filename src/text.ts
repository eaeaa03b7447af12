/** An id as people type it: any case, spaces around it, `×` for `x`, a typographic dash. */
export function normalize(text: string): string {
  return text
    .trim()
    .toLowerCase()
    .replace(/×/g, 'x')
    .replace(/[\u2010-\u2015\u2212]/g, '-');
}

const withoutSeparators = (text: string): string => normalize(text).replace(/[\s_-]/g, '');

/** The id that `typed` spells, whatever its case and separators. */
export function matchId<T extends string>(typed: unknown, ids: readonly T[]): T | undefined {
  if (typeof typed !== 'string' && typeof typed !== 'number') return undefined;
  // A leading minus is a sign, not a separator.
  const wanted = /^\s*-/.test(String(typed)) ? '' : withoutSeparators(String(typed));
  return ids.find((id) => withoutSeparators(id) === wanted);
}

function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, i) => i);
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < b.length; j++) next.push(Math.min(next[j] + 1, row[j + 1] + 1, row[j] + Number(a[i] !== b[j])));
    row = next;
  }
  return row[b.length];
}

/** "Did you mean …? " for a near miss, and otherwise nothing. */
export function didYouMean(typed: unknown, ids: readonly string[]): string {
  const wanted = typeof typed === 'string' ? withoutSeparators(typed.slice(0, 64)) : '';
  let best = '';
  let least = Math.max(2, wanted.length / 3 + 0.1);
  for (const id of ids) {
    const gap =
      wanted.length > 3 && withoutSeparators(id).startsWith(wanted) ? 0.5 : editDistance(wanted, withoutSeparators(id));
    if (gap < least) {
      best = id;
      least = gap;
    }
  }
  return wanted && best ? `Did you mean "${best}"? ` : '';
}

/** A value for a message, cut short. */
export function quote(value: unknown): string {
  if (typeof value === 'object' && value !== null) return Array.isArray(value) ? 'this list' : 'this object';
  const text = String(value);
  const short = text.length > 60 ? `${text.slice(0, 60)}…` : text;
  return typeof value === 'string' ? `"${short}"` : short;
}

export const hex = (value: number, digits = 2): string => value.toString(16).toUpperCase().padStart(digits, '0');

export const keys = <T extends object>(table: T): (keyof T & string)[] => Object.keys(table) as (keyof T & string)[];

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);
