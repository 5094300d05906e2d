import { PageLookupError } from '../errors.js';
import { escapeHtml } from '../template/escapes.js';
import { Html, RequestText } from '../template/marked-text.js';
import { describeValue, isTrue } from '../template/values.js';

/** A value or label that a menu can show or submit. */
export type FormText = string | number | Html | RequestText;

/** HTML attributes by name. An attribute that is `false`, `null` or `undefined` is left out. */
export type Attributes = Readonly<Record<string, FormText | boolean | null | undefined>>;

const NAME = /^[a-z_:@][\w:.@-]*$/i;
/** HTML treats these attributes as on whenever they are present, even as `disabled="0"`. */
const BOOLEAN_ATTRIBUTE = /^(?:autofocus|disabled|hidden|inert|multiple|required)$/i;

/** Writes attributes as HTML, each with a space before it. Names keep their case. */
export function attributeText(attributes: object = {}): string {
  let text = '';
  for (const [name, value] of Object.entries(attributes)) {
    if (!NAME.test(name)) {
      const advice = 'Start it with a letter, and use only letters, digits and "-_:.".';
      throw new PageLookupError('FORM_INVALID', `${describeValue(name)} cannot be an attribute's name. ${advice}`);
    }
    if (BOOLEAN_ATTRIBUTE.test(name)) text += isTrue(value) ? ` ${name}="${name}"` : '';
    else if (value === true || (value === false && /^aria-/i.test(name))) text += ` ${name}="${value}"`;
    else if ((value ?? false) !== false) text += ` ${name}="${escapeHtml(formText(value, `The attribute "${name}"`))}"`;
  }
  return text;
}

/**
 * Converts a value to a string, or throws if it is not text or a number. `description` names the value in that error.
 */
export function formText(value: unknown, description: string): string {
  if (isFormText(value)) return String(value);
  throw new PageLookupError('FORM_INVALID', `${description} must be text or a number, not ${describeValue(value)}.`);
}

export function isFormText(value: unknown): value is FormText {
  return (
    typeof value === 'string' || typeof value === 'number' || value instanceof Html || value instanceof RequestText
  );
}
