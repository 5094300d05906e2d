import type { Language } from '../../content/languages/language.js';
import { menu } from '../../forms/select-menu.js';

export interface Choice {
  readonly value: string;
  readonly label: string;
}

/** Text to show beside a field: what is being translated, or someone else's version. */
export interface Beside {
  readonly heading: string;
  readonly text: string;
  readonly language?: Language | undefined;
}

export interface Field {
  readonly name: string;
  readonly label: string;
  /** What the database holds now. */
  readonly stored?: string | undefined;
  /** The column whose faults are shown here, if it is not called `name`. */
  readonly column?: string;
  readonly hint?: string | undefined;
  /** The language of the field's text. */
  readonly language?: Language | undefined;
  /** With `rows`, the field is a text area. It also becomes one if its value is long or has several lines. */
  readonly rows?: number;
  /** With `choices`, the field is a select menu. The stored value is added to the menu if it is not a choice. */
  readonly choices?: readonly Choice[];
  /** With `password`, the field hides its text. The value becomes the input's `autocomplete` attribute. */
  readonly password?: 'current-password' | 'new-password';
  /** Fixed text before the input. */
  readonly prefix?: string | undefined;
  readonly required?: boolean;
  readonly readOnly?: boolean;
  /** The SQL type of the field's column. */
  readonly type?: string | undefined;
  readonly beside?: Beside | undefined;
}

const LINE_LENGTH = 90;

/** A field as `field.tmpl` shows it. */
export function fieldView(field: Field, id: string, value: string, error: string | undefined): object {
  const { name, choices, stored, language, beside, password } = field;
  const describedBy = [field.hint && `${id}-hint`, error && `${id}-error`].filter(Boolean).join(' ');
  const long = value.includes('\n') || value.length > LINE_LENGTH;
  const unlisted = stored === undefined || choices?.some((choice) => choice.value === stored) ? [] : [stored];
  const aria = { 'aria-describedby': describedBy || undefined, 'aria-invalid': error ? 'true' : undefined };
  return {
    ...field,
    ...{ id, error, describedBy },
    value: password ? '' : value,
    rows: field.rows ?? (long && !password && !field.prefix ? 3 : undefined),
    menu: choices && menu({ name, id, values: [...unlisted, ...choices], default: value, ...aria }),
    beside: beside && { ...beside, lang: beside.language?.tag, dir: beside.language?.textDirection ?? 'auto' },
    lang: language?.tag,
    dir: language?.textDirection ?? 'auto',
  };
}
