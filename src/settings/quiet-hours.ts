// Reads a span of the day as people type it, and tells whether a time lies in it.
import { badOption, isBlank } from './values.js';

/** Minutes after local midnight. The span runs past midnight if `end` is the smaller. */
export interface QuietHours {
  start: number;
  end: number;
}

interface TypedTime {
  minutes: number;
  hasSuffix: boolean;
  /** Such as `6` or `6:30`, which could be morning or evening. */
  isAmbiguous: boolean;
  isBareHour: boolean;
}

const MINUTES_A_DAY = 24 * 60;
const LONGEST_TEXT = 60;
const TIME = /^(\d{1,2})(?:\s*[:.h]\s*(\d\d)|(\d\d)|\s*h)?\s*(?:([ap])\.?\s*m\.?)?$/;
const SEPARATOR = /\s*[-\u2010-\u2015\u2212~\u301c]\s*|\s+(?:to|until)\s+/;
const WORDS: Record<string, string> = { midnight: '12am', noon: '12pm' };

function parseTime(text: string): TypedTime | undefined {
  const [, hourText, separated, joined, suffix] = TIME.exec(Object.hasOwn(WORDS, text) ? WORDS[text] : text) ?? [];
  const hour = Number(hourText);
  const minute = Number(separated ?? joined ?? 0);
  const fitsTwelveHourClock = hour >= 1 && hour <= 12;
  if (hourText === undefined || minute > 59 || (suffix && !fitsTwelveHourClock)) return undefined;
  const minutes = 60 * (suffix ? (hour % 12) + (suffix === 'p' ? 12 : 0) : hour) + minute;
  if (minutes > MINUTES_A_DAY) return undefined;
  return {
    minutes: minutes % MINUTES_A_DAY,
    hasSuffix: suffix !== undefined,
    isAmbiguous: !suffix && fitsTwelveHourClock && !hourText.startsWith('0'),
    isBareHour: separated === undefined && joined === undefined,
  };
}

/** `10-6:30am` and `10-6` probably start in the evening, but do not say so. */
const leavesDoubt = (times: TypedTime[]): boolean =>
  (times.some((time) => time.hasSuffix) && times.some((time) => time.isAmbiguous)) ||
  times.every((time) => time.isAmbiguous && time.isBareHour);

export function parseQuietHours(value: unknown): QuietHours | undefined {
  if (isBlank(value)) return undefined;
  const text = typeof value === 'string' && value.length <= LONGEST_TEXT ? value : '';
  // NFKC turns full-width digits, and the narrow space that clocks put before "pm", into plain ones.
  const times = text.normalize('NFKC').trim().toLowerCase().split(SEPARATOR).map(parseTime);
  const [start, end] = times;
  if (times.length === 2 && start && end && start.minutes !== end.minutes && !leavesDoubt([start, end]))
    return { start: start.minutes, end: end.minutes };
  return badOption('quietHours', value, 'two different times of day, such as 22:00-06:30 or 10pm-6:30am');
}

export function isWithin({ start, end }: QuietHours, time: Date): boolean {
  const minutes = 60 * time.getHours() + time.getMinutes();
  return start < end ? minutes >= start && minutes < end : minutes >= start || minutes < end;
}
