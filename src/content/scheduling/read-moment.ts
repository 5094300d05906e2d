import { isTimeZone } from '../../config/time-zone.js';
import { calendarDay } from '../dates/calendar-day.js';
import { cached } from '../languages/cached.js';

const DAY = /([1-9]\d{3}-\d\d-\d\d)/.source;
const TIME = /([01]?\d|2[0-3]):([0-5]\d)(?::([0-5]\d)(?:\.\d+)?)?/.source;
const MOMENT = new RegExp(`^ *${DAY}(?:(?:T| +)${TIME} *([^ ]+)?)? *$`, 'i');
const OFFSET = /^(?:Z|UTC|GMT|(?:UTC|GMT)?([+-])(0?\d|1[0-5])(?::?([0-5]\d))?)$/i;

const DAY_MS = 86_400_000;

/** Building a formatter takes far longer than using one, so each zone's is kept. */
const formatterOf = cached(
  (timeZone: string) => new Intl.DateTimeFormat('en', { timeZone, timeZoneName: 'longOffset' }),
);

/**
 * Reads `2030-04-30`, `2030-04-30 09:00`, `2030-04-30T09:00:00+02:00` or `2030-04-30 09:00 Europe/Berlin` as
 * milliseconds since 1970. A text that names no zone is in `timeZone`, and a date alone means the start of that day.
 */
export function readMoment(text: string, timeZone: string): number | undefined {
  const [, day, hour = '0', minute = '00', second = '00', zone = timeZone] = MOMENT.exec(text) ?? [];
  if (!calendarDay(day)) return undefined;
  const onTheClock = Date.parse(`${day}T${hour.padStart(2, '0')}:${minute}:${second}Z`);
  const offset = readOffset(zone);
  if (offset !== undefined) return onTheClock - offset;
  // An abbreviation such as "CST" means different zones in different countries, so a page must give a full name.
  return zone === timeZone || (zone.includes('/') && isTimeZone(zone)) ? inZone(onTheClock, zone) : undefined;
}

/** An offset from UTC such as `+02:00`, in milliseconds. */
function readOffset(zone: string): number | undefined {
  const match = OFFSET.exec(zone);
  if (!match) return undefined;
  const [, sign, hours = 0, minutes = 0] = match;
  return (sign === '-' ? -60_000 : 60_000) * (60 * Number(hours) + Number(minutes));
}

/** When the clocks go back, a time that occurs twice is the first. When they go forward, a skipped time moves too. */
function inZone(onTheClock: number, zone: string): number {
  const offsetAt = (moment: number): number =>
    readOffset(/GMT[^ ]*/.exec(formatterOf(zone).format(moment))?.[0] ?? '') ?? 0;
  const [before, after] = [offsetAt(onTheClock - DAY_MS), offsetAt(onTheClock + DAY_MS)];
  const holds = (offset: number): boolean => offsetAt(onTheClock - offset) === offset;
  return onTheClock - (before === after || holds(before) || !holds(after) ? before : after);
}
