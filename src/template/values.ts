import { PageLookupError } from '../errors.js';
import { Html, RequestText } from './marked-text.js';

/** Tests a value as Perl does: `""`, `"0"`, 0, a missing value and an empty list are false. */
export function isTrue(value: unknown): boolean {
  if (typeof value === 'string') return value !== '' && value !== '0';
  if (typeof value !== 'object' || value === null) return Boolean(value);
  if (Array.isArray(value)) return value.length > 0;
  if (value instanceof Html || value instanceof RequestText) return isTrue(value.text);
  return !(value instanceof Set) || value.size > 0;
}

export function isList(value: unknown): value is readonly unknown[] | ReadonlySet<unknown> {
  return Array.isArray(value) || value instanceof Set;
}

/**
 * Returns the items that a loop runs over. A missing or empty value has none, and any other value that is not a list
 * counts as one.
 */
export function itemsOf(value: unknown): readonly unknown[] {
  if (Array.isArray(value)) return value;
  if (value instanceof Set) return [...value];
  return value === undefined || value === null || value === false || value === '' ? [] : [value];
}

export function isRecord(value: unknown): value is Readonly<Record<string, unknown>> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function isPlainObject(value: unknown): value is Readonly<Record<string, unknown>> {
  if (!isRecord(value)) return false;
  const prototype = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null;
}

/** Returns the value, or throws if it is a promise, because synchronous output cannot wait for one. */
export function refusePromise(value: unknown): unknown {
  if (!(value instanceof Promise)) return value;
  ignoreRejection(value);
  throw new PageLookupError('TEMPLATE_ASYNC', 'This value is a promise. Use "await render()" in place of "output()".');
}

/** Marks a promise as handled, so that its failure does not end the process if no tag ever waits for it. */
export function ignoreRejection(promise: Promise<unknown>): void {
  promise.catch(() => undefined);
}

/** Describes a value for an error message, such as `a list` or `"abc"`. */
export function describeValue(value: unknown): string {
  if (isList(value)) return 'a list';
  if (typeof value === 'function') return 'a function';
  if (isRecord(value)) return 'an object';
  if (typeof value !== 'string') return String(value);
  return JSON.stringify(value.length > 60 ? `${value.slice(0, 60)}…` : value);
}
