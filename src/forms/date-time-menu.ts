import { PageLookupError } from '../errors.js';
import type { Html } from '../template/marked-text.js';
import { isPlainObject } from '../template/values.js';
import { nearest } from '../text/nearest.js';
import { type DateChoice, dateChoices } from './date-choices.js';
import { DATE_OPTION_NAMES, type DateOptions, splitDateOptions } from './date-options.js';
import { type DateParts, dateParts, type Unit } from './date-parts.js';
import { type Selection, selectedNumbers } from './date-selection.js';
import { menu, options as optionTags, type SelectMenu } from './select-menu.js';

/** One row of loop data. `selected` can be tested, or printed straight into an `<option>` tag. */
export interface DateItem extends DateChoice {
  readonly selected?: ' selected ';
}

/** The date options for one menu. With `html`, any other key, such as `name` or `id`, is passed to the select menu. */
export type MenuOptions = DateOptions & SelectMenu;

type MenuArguments = [selection?: Selection | null, options?: MenuOptions] | [options: MenuOptions];
type Menu = DateItem[] | Html;

/**
 * Builds menus for the parts of a date, as loop data or as HTML.
 *
 * @example
 * const dates = new DateTimeMenu({ date: '2004-02-26', locale: 'de' });
 * template.param({ days: dates.dayMenu(), month: dates.monthMenu('+1', { html: 'menu' }) });
 */
export class DateTimeMenu {
  readonly #options: DateOptions;
  readonly #clock: () => Date;
  #now: DateParts | undefined;

  /** `clock` is read at most once, and only when a menu depends on the current time. */
  constructor(given: DateOptions | string | Date = {}, clock: () => Date = () => new Date()) {
    const { options, others } = splitDateOptions(isPlainObject(given) ? given : { date: given });
    refuseUnknown(others);
    // This call makes an invalid date fail here rather than in the first menu.
    givenDate(options);
    this.#options = options;
    this.#clock = clock;
  }

  secondMenu(...args: MenuArguments): Menu {
    return this.menu('second', ...args);
  }

  minuteMenu(...args: MenuArguments): Menu {
    return this.menu('minute', ...args);
  }

  hourMenu(...args: MenuArguments): Menu {
    return this.menu('hour', ...args);
  }

  dayMenu(...args: MenuArguments): Menu {
    return this.menu('day', ...args);
  }

  monthMenu(...args: MenuArguments): Menu {
    return this.menu('month', ...args);
  }

  yearMenu(...args: MenuArguments): Menu {
    return this.menu('year', ...args);
  }

  /** Builds the menu for any unit. The six methods above are shorthands for this one. */
  menu(unit: Unit, first?: unknown, second: object = {}): Menu {
    const [selection, given] = isPlainObject(first) ? [undefined, { ...first, ...second }] : [first, second];
    const { options: overrides, others } = splitDateOptions(given);
    const options = { ...this.#options, ...overrides };
    const date = givenDate(options);
    const wanted = (): number[] => selectedNumbers(selection, unit, () => (date ?? this.#today())[unit]);
    const choices = dateChoices(unit, options, () => {
      const years = wanted();
      return years.length > 0 ? years : [date?.year ?? Number(this.#today().year)];
    });
    const numbers = new Set(options.noSelect ? [] : wanted());
    const chosen = choices.filter(({ value }) => value !== '' && numbers.has(Number(value)));

    if (options.html) {
      const spec = { name: unit, values: choices, default: chosen.map(({ value }) => value), ...others };
      return options.html === 'menu' ? menu(spec) : optionTags(spec);
    }
    refuseUnknown(others, ' An attribute needs the option "html".');
    return choices.map((choice) => (chosen.includes(choice) ? { ...choice, selected: ' selected ' } : choice));
  }

  #today(): DateParts {
    this.#now ??= dateParts(this.#clock());
    return this.#now;
  }
}

function givenDate({ date }: DateOptions): DateParts | undefined {
  return date ? dateParts(date instanceof Date ? date : String(date)) : undefined;
}

function refuseUnknown(others: object, advice = ''): void {
  const [key] = Object.keys(others);
  if (key === undefined) return;
  const message = `There is no date option "${key}". The nearest is "${nearest(key, DATE_OPTION_NAMES)}".${advice}`;
  throw new PageLookupError('FORM_INVALID', message);
}
