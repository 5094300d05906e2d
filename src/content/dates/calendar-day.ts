import type { Value } from '../../db/tables.js';

/** The day that a stored date or timestamp names, as `YYYY-MM-DD`. The day is taken as written, in no time zone. */
export function calendarDay(stored: Value | undefined): string | undefined {
  const [, year, month = '', day = ''] = /^\s*(\d{4})[-/.](\d\d?)[-/.](\d\d?)(?!\d)/.exec(String(stored)) ?? [];
  const text = `${year}-${month.padStart(2, '0')}-${day.padStart(2, '0')}`;
  return new Date(text).toJSON()?.startsWith(text) ? text : undefined;
}

/** Today's date in this machine's time zone, as `YYYY-MM-DD`. */
export function today(): string {
  const now = new Date();
  return new Date(now.getTime() - now.getTimezoneOffset() * 60_000).toISOString().slice(0, 10);
}
