import { calendarDay } from './calendar-day.js';
import { monthNamed } from './month-names.js';

export type DayOrder = 'day first' | 'month first';

const TIME = /(?:[T\s]|,\s*)\d\d?:\d\d.*$/i;
const NUMERIC = /^(\d\d?)([-/.])\s?(\d\d?)\2\s?(\d{4}|\d\d)\.?$/;
/** Spreadsheets count days from here. */
const SERIAL_EPOCH = Date.UTC(1899, 11, 30);

/**
 * The days, as `YYYY-MM-DD`, that a typed date can mean: none, one, or two as for 03/04/2025.
 * `language` is the tag of the language that a month is most likely named in.
 */
export function readDate(typed: string, order?: DayOrder, language?: string): string[] {
  if (/^\d{4}-/.test(typed)) return valid(typed);
  const text = typed.normalize('NFKC').replace(TIME, '').trim();
  const yearFirst = /^(\d{4})(?:[-/.年년]\s?(\d\d?)[-/.月월]\s?(\d\d?)[.日일]?|(\d\d)(\d\d)(?:T\d+Z?)?)$/.exec(text);
  if (yearFirst) return valid(yearFirst.slice(1).filter(Boolean).join('-'));
  if (/^[2-6]\d{4}([.,]\d+)?$/.test(text)) {
    return valid(new Date(SERIAL_EPOCH + Number.parseInt(text, 10) * 86_400_000).toISOString());
  }

  const [, first, separator, second, year] = NUMERIC.exec(text) ?? [];
  if (year === undefined) return withMonthName(text, language);
  // In 25-04-30, the year could be at either end.
  if (year.length === 2 && separator === '-') return [];
  const dayFirst = valid(`${fullYear(year)}-${second}-${first}`);
  const monthFirst = valid(`${fullYear(year)}-${first}-${second}`);
  const both = [...new Set([...dayFirst, ...monthFirst])];
  if (both.length < 2) return both;
  // No country writes the month first with dots.
  if (separator === '.' || order === 'day first') return dayFirst;
  return order === 'month first' ? monthFirst : both;
}

/** The order that the dates of one column prove, if they agree on one. */
export function dayOrderOf(dates: Iterable<string>): DayOrder | undefined {
  const orders = new Set<DayOrder>();
  for (const date of dates) {
    const [, first, , second] = NUMERIC.exec(date.replace(TIME, '').trim()) ?? [];
    if (Number(first) > 12) orders.add('day first');
    if (Number(second) > 12) orders.add('month first');
  }
  return orders.size === 1 ? [...orders][0] : undefined;
}

function withMonthName(text: string, language: string | undefined): string[] {
  const [day = '', year = '', ...more] = (text.match(/\d+/g) ?? []).sort(
    (a, b) => Number(a.length > 2) - Number(b.length > 2),
  );
  if (more.length > 0 || !/^(\d\d){1,2}$/.test(year)) return [];
  // The last such word, because a weekday such as "mar." comes before the month.
  const month = text
    .toLowerCase()
    .match(/[\p{L}\p{M}]{3,}/gu)
    ?.map((word) => monthNamed(word, language))
    .findLast(Boolean);
  return month ? valid(`${fullYear(year)}-${month}-${day}`) : [];
}

function fullYear(year: string): string {
  return year.length > 2 ? year : `${Number(year) < 70 ? 20 : 19}${year}`;
}

function valid(text: string): string[] {
  const day = calendarDay(text);
  return day ? [day] : [];
}
