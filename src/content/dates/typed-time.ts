import { cached } from '../languages/cached.js';
import { readMoment } from '../scheduling/read-moment.js';
import { type DayOrder, readDate } from './read-date.js';

const CLOCK =
  /(?:[T\s]|,)(\d\d?):([0-5]\d)(?::([0-5]\d))?[.\d]*\s*(?:([ap])\.?m\b\.?)?\s*(Z\b|GMT|UTC)?([+-]\d\d?:?\d*)?/i;
const OFFSET = /^([+-])(1[0-4]|0?\d):?([0-5]\d)?$/;

/** A date as somebody typed it. No time zone is applied to it, so its day is the same everywhere. */
export interface TypedTime {
  /** As `YYYY-MM-DD`. */
  readonly day: string;
  /** The time of day if one was typed, as `HH:MM:SS`, and then its offset if that was typed too, as `Z` or `+02:00`. */
  readonly clock: string | undefined;
  /** Whether the day and the month could be the other way round, as in 03/04/2025. */
  readonly isAmbiguous: boolean;
}

/** Reads a date in any form that `readDate` knows. An ambiguous one is taken to have its month first. */
export function readTypedTime(typed: string, locale: string, order: DayOrder | undefined): TypedTime | undefined {
  const days = readDate(typed.trim(), order, locale);
  const day = days.at(-1);
  return day === undefined ? undefined : { day, clock: clockOf(typed), isAmbiguous: days.length > 1 };
}

/** Milliseconds since 1970. A time without an offset is in `timeZone`, and a date alone is the start of its day there. */
export function instantOf({ day, clock }: TypedTime, timeZone: string): number {
  return readMoment(clock ? `${day}T${clock}` : day, timeZone) ?? Date.parse(day);
}

/** The time as RFC 3339 writes it. It keeps an offset that was typed, and so its day. */
export function timestampOf(time: TypedTime, timeZone: string): string {
  const { day, clock = '' } = time;
  return /[Z+-]/.test(clock) ? `${day}T${clock}` : new Date(instantOf(time, timeZone)).toISOString();
}

/** The order in which a language writes day and month. English has both, so there only a region decides. */
export const dayOrderIn = cached((locale: string): DayOrder | undefined => {
  if (locale === 'en') return undefined;
  const parts = new Intl.DateTimeFormat(locale).formatToParts(0).map(({ type }) => type);
  return parts.indexOf('day') < parts.indexOf('month') ? 'day first' : 'month first';
});

function clockOf(typed: string): string | undefined {
  const [, hour, minute, second = '00', half, utc, offset = ''] = CLOCK.exec(typed) ?? [];
  if (hour === undefined || Number(hour) > 23) return undefined;
  const hours = half ? (Number(hour) % 12) + (half.toLowerCase() === 'p' ? 12 : 0) : hour;
  const [, sign, offsetHours = '', offsetMinutes = '00'] = OFFSET.exec(offset) ?? [];
  const zone = sign ? `${sign}${offsetHours.padStart(2, '0')}:${offsetMinutes}` : utc ? 'Z' : '';
  return `${String(hours).padStart(2, '0')}:${minute}:${second}${zone}`;
}
