import { z } from 'zod';
import { PageLookupError } from '../errors.js';
import { describeValue } from '../template/values.js';
import { isFormText } from './attributes.js';

export interface DateOptions {
  /** The date to select. The default is now. */
  readonly date?: Date | string | number;
  readonly startYear?: number;
  readonly endYear?: number;
  /** How many years to list before the selected one, unless `startYear` is set. The default is 5. */
  readonly lessYears?: number;
  /** How many years to list after the selected one, unless `endYear` is set. The default is 5. */
  readonly plusYears?: number;
  readonly noSelect?: boolean;
  /** The label of a first item whose value is empty. */
  readonly emptyFirst?: string;
  readonly monthFormat?: 'long' | 'short' | 'decimal';
  readonly locale?: string;
  readonly secondIncrement?: number;
  readonly minuteIncrement?: number;
  /** Makes the menu a whole `<select>` element, or only its options, instead of loop data. */
  readonly html?: 'menu' | 'options' | false;
}

const text = z.custom(isFormText, 'text').transform(String);

/** Accepts an integer within a range. It may also be written as text, because templates pass options as `key=value`. */
function integerBetween(least: number, most: number): z.ZodType<number> {
  const expects = `a whole number from ${least} to ${most}`;
  return z.preprocess(
    (value) => (typeof value === 'string' && /^\d+$/.test(value) ? Number(value) : value),
    z.int(expects).min(least, expects).max(most, expects),
  );
}

const RULES = {
  date: z.union([z.date(), text], 'a Date or text'),
  startYear: integerBetween(1, 9999),
  endYear: integerBetween(1, 9999),
  lessYears: integerBetween(0, 9999),
  plusYears: integerBetween(0, 9999),
  noSelect: z.preprocess(String, z.stringbool('true or false')),
  emptyFirst: text,
  monthFormat: z.enum(['long', 'short', 'decimal'], 'long, short or decimal'),
  locale: text.transform((tag) => tag.replaceAll('_', '-')).refine(isLocale, 'a language tag such as en-GB'),
  secondIncrement: integerBetween(1, 59),
  minuteIncrement: integerBetween(1, 59),
  html: z.literal(['menu', 'options', false], 'menu or options'),
} satisfies Record<keyof DateOptions, z.ZodType>;

const SCHEMA = z.object(RULES).partial();

export const DATE_OPTION_NAMES: readonly string[] = Object.keys(RULES);

/** Returns the name of the date option that `key` spells, in camelCase or in Perl's snake_case. */
export function dateOptionName(key: string): string | undefined {
  const normalized = key.replaceAll('_', '').toLowerCase();
  return DATE_OPTION_NAMES.find((name) => name.toLowerCase() === normalized);
}

/** Checks the date options in `given`, and returns the remaining keys unchanged as `others`. */
export function splitDateOptions(given: object): { options: DateOptions; others: Record<string, unknown> } {
  const entries = Object.entries(given).filter(([, value]) => value !== undefined && value !== null);
  const dateOptions = Object.fromEntries(entries.map(([key, value]) => [dateOptionName(key), value]));
  const { data: options, error } = SCHEMA.safeParse(dateOptions);
  if (options) return { options, others: Object.fromEntries(entries.filter(([key]) => !dateOptionName(key))) };
  const problems = error.issues.map(({ path, message }) => {
    const name = String(path[0]);
    return `The date option "${name}" must be ${message}; it is ${describeValue(dateOptions[name])}.`;
  });
  throw new PageLookupError('FORM_INVALID', problems.join('\n'));
}

export function isLocale(tag: string): boolean {
  try {
    return Intl.getCanonicalLocales(tag).length > 0;
  } catch {
    return false;
  }
}
