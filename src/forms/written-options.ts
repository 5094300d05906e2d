import { PageLookupError } from '../errors.js';
import { describeValue, isPlainObject } from '../template/values.js';

/**
 * Collects the options that a template passes as arguments: objects, or strings such as `'id=size'`. A string without
 * "=", such as `'required'`, turns that option on.
 */
export function writtenOptions(args: readonly unknown[]): Record<string, unknown> {
  const entries = args.flatMap((arg): [string, unknown][] => {
    if (isPlainObject(arg)) return Object.entries(arg);
    if (typeof arg === 'string') return [splitAtEquals(arg, true)];
    if (arg === undefined || arg === null) return [];
    throw new PageLookupError(
      'FORM_INVALID',
      `A menu's option must be an object or text such as "id=size", not ${describeValue(arg)}.`,
    );
  });
  return Object.fromEntries(entries);
}

/** Splits at the first equals sign, so `'a=b=c'` gives `a` and `b=c`. Without one, the value is `otherwise`. */
export function splitAtEquals<T>(text: string, otherwise: T): [key: string, value: string | T] {
  const at = text.indexOf('=');
  return at < 0 ? [text.trim(), otherwise] : [text.slice(0, at).trim(), text.slice(at + 1).trim()];
}
