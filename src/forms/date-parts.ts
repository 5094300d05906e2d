import { PageLookupError } from '../errors.js';
import { describeValue } from '../template/values.js';

export type Unit = 'year' | 'month' | 'day' | 'hour' | 'minute' | 'second';

/** The parts of a date or time. A part that the date does not specify is absent. */
export type DateParts = Readonly<Partial<Record<Unit, number>>>;

export const RANGES: Readonly<Record<Unit, readonly [first: number, last: number]>> = {
  year: [1, 9999],
  month: [1, 12],
  day: [1, 31],
  hour: [0, 23],
  minute: [0, 59],
  second: [0, 59],
};

const TIME = String.raw`(?<hour>\d\d):(?<minute>\d\d)(?::(?<second>\d\d)(?:\.\d+)?)?`;
const FORMATS = [
  /^(?<year>\d{4})(?<month>\d\d)?(?<day>\d\d)?(?<hour>\d\d)?(?<minute>\d\d)?(?<second>\d\d)?$/,
  new RegExp(String.raw`^(?<year>\d{4})-(?<month>\d\d?)(?:--?(?<day>\d\d?)(?:[ T]${TIME}Z?)?)?$`),
  new RegExp(`^${TIME}$`),
];

/**
 * Parses a date, or returns `undefined` if the text is not one. Zeros, as in MySQL's `2004-00-00`, mean that a part is
 * unknown.
 */
export function parseDate(text: string): DateParts | undefined {
  const groups = FORMATS.map((format) => format.exec(text.trim())?.groups).find(Boolean);
  if (!groups) return undefined;
  const parts: Record<string, number> = {};
  for (const [unit, [first, last]] of Object.entries(RANGES)) {
    const part = Number(groups[unit] ?? 0);
    if (part > last) return undefined;
    if (part >= first) parts[unit] = part;
  }
  return parts;
}

/** Splits a date into its parts. A `Date` object is read in the local time zone. */
export function dateParts(date: Date | string): DateParts {
  const parts = typeof date === 'string' ? parseDate(date) : localParts(date);
  if (parts) return parts;
  const advice =
    'Write it as 2004-02-26, 2004-02-26 13:30:00, 13:30:00 or 20040226133000. The last form may end after any part.';
  throw new PageLookupError('FORM_INVALID', `${describeValue(date)} is not a date. ${advice}`);
}

function localParts(date: Date): DateParts {
  return {
    year: date.getFullYear(),
    month: date.getMonth() + 1,
    day: date.getDate(),
    hour: date.getHours(),
    minute: date.getMinutes(),
    second: date.getSeconds(),
  };
}
