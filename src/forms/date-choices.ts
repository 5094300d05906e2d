import { PageLookupError } from '../errors.js';
import type { DateOptions } from './date-options.js';
import { RANGES, type Unit } from './date-parts.js';

const YEARS_AROUND = 5;

export interface DateChoice {
  readonly value: string;
  readonly label: string;
}

/**
 * Lists the options of one date menu. `years` returns the years to centre a year menu on. It is called only if
 * `startYear` or `endYear` is missing, because it may read the clock.
 */
export function dateChoices(unit: Unit, options: DateOptions, years: () => readonly number[]): DateChoice[] {
  const [first, last] = unit === 'year' ? yearRange(options, years) : RANGES[unit];
  const increments: Partial<Record<Unit, number>> = {
    second: options.secondIncrement,
    minute: options.minuteIncrement,
  };
  const name = unit === 'month' ? monthFormatter(options) : undefined;
  const choices = options.emptyFirst === undefined ? [] : [{ value: '', label: options.emptyFirst }];
  for (let number = first; number <= last; number += increments[unit] ?? 1) {
    const value = String(number).padStart(unit === 'year' ? 1 : 2, '0');
    choices.push({ value, label: name?.(number) ?? value });
  }
  return choices;
}

function yearRange(options: DateOptions, years: () => readonly number[]): [number, number] {
  const { startYear, endYear, lessYears = YEARS_AROUND, plusYears = YEARS_AROUND } = options;
  const [least, most] = [startYear ?? RANGES.year[0], endYear ?? RANGES.year[1]];
  if (least > most) {
    throw new PageLookupError('FORM_INVALID', `startYear (${least}) is after endYear (${most}). Swap them.`);
  }
  const clamp = (year: number): number => Math.min(Math.max(year, least), most);
  return [
    startYear ?? clamp(clamp(Math.min(...years())) - lessYears),
    endYear ?? clamp(clamp(Math.max(...years())) + plusYears),
  ];
}

function monthFormatter({ monthFormat = 'long', locale = 'en' }: DateOptions): ((month: number) => string) | undefined {
  if (monthFormat === 'decimal') return undefined;
  // The calendar is fixed, because Persian and some other locales would name the months of another calendar.
  const format = new Intl.DateTimeFormat([locale, 'en'], { month: monthFormat, calendar: 'gregory', timeZone: 'UTC' });
  return (month) => format.format(Date.UTC(2000, month - 1));
}
