import { calendarDay } from '../../content/dates/calendar-day.js';

/** The SQL types, other than text, that the custom columns of an adopted database may have. */
const TYPES = [
  { type: /^(tiny|small|medium|big)?int/, fits: (text: string) => /^-?\d{1,18}$/.test(text), fault: 'form.whole' },
  {
    type: /^(decimal|numeric|real|double|float)/,
    fits: (text: string) => /^-?\d+(\.\d+)?$/.test(text),
    fault: 'form.decimal',
  },
  { type: /^date$/, fits: (text: string) => calendarDay(text) === text, fault: 'form.date' },
  { type: /^bool/, fits: (text: string) => text === '0' || text === '1', fault: 'form.flag' },
];

/** The key of the message for text that a column of this SQL type cannot hold. Empty text is NULL, and fits. */
export function typeFault(sqlType: string, text: string): string | undefined {
  return text === '' ? undefined : TYPES.find(({ type, fits }) => type.test(sqlType) && !fits(text))?.fault;
}
