import { PageLookupError } from '../errors.js';
import { RequestText } from '../template/marked-text.js';
import { describeValue, isList } from '../template/values.js';
import { type FormText, isFormText } from './attributes.js';
import { dateParts, parseDate, type Unit } from './date-parts.js';

/** What a menu selects: a number, an offset from the menu's date such as `'+1'`, a whole date, or a list of these. */
export type Selection = FormText | Date | readonly (FormText | Date)[];

/**
 * Returns the numbers that a selection stands for. `current` is called only if the selection depends on the menu's
 * date.
 */
export function selectedNumbers(selection: unknown, unit: Unit, current: () => number | undefined): number[] {
  const many = isList(selection) ? [...selection] : [selection ?? '+0'];
  return many.flatMap((one) => selectedNumber(one, unit, current) ?? []);
}

function selectedNumber(one: unknown, unit: Unit, current: () => number | undefined): number | undefined {
  if (one instanceof Date) return dateParts(one)[unit];
  const text = isFormText(one) ? String(one).trim() : undefined;
  if (text !== undefined) {
    if (/^\d{1,5}$/.test(text)) return Number(text);
    if (/^[-+]\d+$/.test(text)) {
      const from = current();
      return from === undefined ? undefined : from + Number(text);
    }
    const date = parseDate(text);
    // Invalid text from a visitor selects nothing, so that it cannot break the page that shows the form again.
    if (date || text === '' || one instanceof RequestText) return date?.[unit];
  }
  const advice = 'Give a number, an offset such as "+1", a date, or a list of these.';
  throw new PageLookupError('FORM_INVALID', `The ${unit} menu cannot select ${describeValue(one)}. ${advice}`);
}
