import { PageLookupError } from '../errors.js';
import { describeValue, isPlainObject } from '../template/values.js';

/** Options as a template can pass them: objects, or texts such as `'id=size'`. A bare `'required'` is on. */
export function writtenOptions(args: readonly unknown[]): Record<string, unknown> {
  const entries = args.flatMap((arg): [string, unknown][] => {
    if (isPlainObject(arg)) return Object.entries(arg);
    if (typeof arg === 'string') return [splitAtEquals(arg, true)];
    if (arg === undefined || arg === null) return [];
    throw new PageLookupError('FORM_INVALID', `A menu's option looks like "id=size"; this is ${describeValue(arg)}.`);
  });
  return Object.fromEntries(entries);
}

/** `'a=b=c'` is `a` and `b=c`. Without an equals sign, the value is `otherwise`. */
export function splitAtEquals<T>(text: string, otherwise: T): [key: string, value: string | T] {
  const at = text.indexOf('=');
  return at < 0 ? [text.trim(), otherwise] : [text.slice(0, at).trim(), text.slice(at + 1).trim()];
}
