import { type Escape, escapeHtml, escapeJs, escapeNothing, escapeText, escapeUrl } from '../escapes.js';
import { Html, RequestText } from '../marked-text.js';
import { isList, itemsOf } from '../values.js';

export type Printer = (value: unknown) => string;

/**
 * Turns values into escaped text. `stated` is whether the tag itself asked for the escape: only then does it apply to
 * `Html`. `RequestText` can never open a tag or leave an attribute, whatever the escape.
 */
export function printer(escapeValue: Escape, stated = false): Printer {
  const escapeRequest = stated ? requestEscape(escapeValue) : escapeHtml;
  return (value) => {
    if (typeof value === 'string') return escapeValue(value);
    if (value === undefined || value === null) return '';
    if (value instanceof RequestText) return escapeRequest(value.text);
    if (value instanceof Html && !stated) return value.text;
    return escapeValue(textOf(value));
  };
}

/** A value as text, unescaped. Booleans print as Perl's do, a list as its length, and a mere object as nothing. */
export function textOf(value: unknown): string {
  if (typeof value === 'string') return value;
  if (typeof value === 'number' || typeof value === 'bigint') return `${value}`;
  if (typeof value !== 'object' || value === null) return value === true ? '1' : '';
  if (isList(value)) return `${itemsOf(value).length}`;
  if (value instanceof Date) return value.toJSON() ?? '';
  const hasText = typeof value.toString === 'function' && value.toString !== Object.prototype.toString;
  return hasText ? String(value.toString()) : '';
}

function requestEscape(stated: Escape): Escape {
  if (stated === escapeHtml || stated === escapeNothing) return escapeHtml;
  if (stated === escapeText || stated === escapeUrl) return stated;
  return stated === escapeJs ? escapeJsForMarkup : (text) => stated(escapeHtml(text));
}

function escapeJsForMarkup(text: string): string {
  return text.replace(/(["&'<>])|[^"&'<>]+/g, (run, special?: string) =>
    special ? `\\u00${special.charCodeAt(0).toString(16).toUpperCase()}` : escapeJs(run),
  );
}
