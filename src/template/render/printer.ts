import { type Escape, escapeHtml, escapeJs, escapeNothing, escapeText, escapeUrl } from '../escapes.js';
import { Html, RequestText } from '../marked-text.js';
import { isList, itemsOf } from '../values.js';

export type Printer = (value: unknown) => string;

/**
 * Creates a function that turns values into escaped text.
 *
 * `explicit` says that the tag itself asked for the escape. Only an explicit escape applies to `Html`. Whatever the
 * escape, `RequestText` can never open a tag or break out of an attribute.
 */
export function printer(escapeValue: Escape, explicit = false): Printer {
  const escapeRequest = explicit ? requestEscape(escapeValue) : escapeHtml;
  return (value) => {
    if (typeof value === 'string') return escapeValue(value);
    if (value === undefined || value === null) return '';
    if (value instanceof RequestText) return escapeRequest(value.text);
    if (value instanceof Html && !explicit) return value.text;
    return escapeValue(textOf(value));
  };
}

/**
 * Converts a value to unescaped text. Booleans print as in Perl, a list prints its length, and an object without a
 * `toString` method prints nothing.
 */
export function textOf(value: unknown): string {
  if (typeof value === 'string') return value;
  if (typeof value === 'number' || typeof value === 'bigint') return `${value}`;
  if (typeof value !== 'object' || value === null) return value === true ? '1' : '';
  if (isList(value)) return `${itemsOf(value).length}`;
  if (value instanceof Date) return value.toJSON() ?? '';
  const hasText = typeof value.toString === 'function' && value.toString !== Object.prototype.toString;
  return hasText ? String(value.toString()) : '';
}

/** Adapts a tag's explicit escape so that it is also safe in HTML, as text from a request must be. */
function requestEscape(explicit: Escape): Escape {
  if (explicit === escapeHtml || explicit === escapeNothing) return escapeHtml;
  if (explicit === escapeText || explicit === escapeUrl) return explicit;
  return explicit === escapeJs ? escapeJsForMarkup : (text) => explicit(escapeHtml(text));
}

function escapeJsForMarkup(text: string): string {
  return text.replace(/(["&'<>])|[^"&'<>]+/g, (run, special?: string) =>
    special ? `\\u00${special.charCodeAt(0).toString(16).toUpperCase()}` : escapeJs(run),
  );
}
