import { dateOptionName, isLocale } from '../forms/date-options.js';
import type { Unit } from '../forms/date-parts.js';
import { DateTimeMenu } from '../forms/date-time-menu.js';
import { splitAtEquals, writtenOptions } from '../forms/written-options.js';
import { type AnswersAnyName, anyName } from '../template/any-name.js';
import type { ObjectContext } from './object-context.js';

const UNITS: readonly Unit[] = ['second', 'minute', 'hour', 'day', 'month', 'year'];

/** `datetime.monthMenu('+1', 'html=menu')`: a date menu in the page's language. */
export function datetime(context: ObjectContext): AnswersAnyName {
  const { tag } = context.page.language;
  const menus = new DateTimeMenu(isLocale(tag) ? { locale: tag } : {}, () => {
    context.dependsOnTime();
    return new Date();
  });
  return {
    [anyName](name, args) {
      const wanted = name.toLowerCase().replace(/_?menu$/, '');
      const unit = UNITS.find((one) => one === wanted);
      const [selection, ...options] = isOption(args[0]) ? [undefined, ...args] : args;
      return unit && menus.menu(unit, selection, writtenOptions(options));
    },
  };
}

/** Whether the first argument is a known option. It may be a visitor's choice, so it never becomes an HTML attribute. */
function isOption(first: unknown): boolean {
  return typeof first === 'string' && dateOptionName(splitAtEquals(first, '')[0]) !== undefined;
}
