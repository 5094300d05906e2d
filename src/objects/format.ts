import { dayOrderIn, readTypedTime } from '../content/dates/typed-time.js';
import { cached } from '../content/languages/cached.js';
import { PageLookupError } from '../errors.js';
import { textOf } from '../template/render/printer.js';
import type { ObjectContext } from './object-context.js';

const DATE_STYLES = ['full', 'long', 'medium', 'short', 'iso'] as const;
const DECIMAL = /^[+-]?\d+(?:\.(\d+))?$/;
const MAX_DECIMALS = 20;

/** Prints dates and numbers as the page's language writes them. A value that it cannot read is printed as it is. */
export class Format {
  readonly #locale: string;

  constructor({ page }: ObjectContext) {
    this.#locale = page.language.locale;
  }

  /** Prints the day that was typed, whatever the time zone of the value or of the server. */
  date(value: unknown, style: unknown = 'medium'): string {
    const dateStyle = DATE_STYLES.find((known) => known === textOf(style));
    if (!dateStyle) {
      const message = `format.date has no style "${textOf(style)}". Use one of: ${DATE_STYLES.join(', ')}.`;
      throw new PageLookupError('TEMPLATE_RUNTIME', message);
    }
    const typed = textOf(value);
    const time = readTypedTime(typed, this.#locale, dayOrderIn(this.#locale));
    if (!time || time.isAmbiguous) return typed;
    return dateStyle === 'iso' ? time.day : dateFormat(this.#locale, dateStyle).format(Date.parse(time.day));
  }

  /** Keeps as many decimals as were typed, unless `decimals` says how many to print. */
  number(value: unknown, decimals?: unknown): string {
    const typed = textOf(value).trim();
    if (!isDecimal(typed)) return textOf(value);
    const wanted = /^\d+$/.test(textOf(decimals)) ? Number(textOf(decimals)) : (DECIMAL.exec(typed)?.[1]?.length ?? 0);
    // `Intl` is given the text, because a JavaScript number would round a long one.
    return numberFormat(this.#locale, Math.min(wanted, MAX_DECIMALS)).format(typed);
  }
}

function isDecimal(text: string): text is `${number}` {
  return DECIMAL.test(text);
}

const dateFormat = cached(
  (locale: string, dateStyle: Intl.DateTimeFormatOptions['dateStyle']) =>
    new Intl.DateTimeFormat(locale, { dateStyle, timeZone: 'UTC' }),
);

const numberFormat = cached(
  (locale: string, digits: number) =>
    new Intl.NumberFormat(locale, { minimumFractionDigits: digits, maximumFractionDigits: digits }),
);
