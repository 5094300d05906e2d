import type { Value } from '../../db/tables.js';

/** The characters that only an escape can carry through a text editor and a YAML parser. */
export const UNPRINTABLE = /[^\P{Cc}\n]|[\p{Cs}\u2028\u2029\ufeff\ufffe\uffff]/u;
const PLAIN = /^[\p{L}/(][^\n]*(?<![\s:])$/u;
/** Seeding reads these words as text, but other programs read them as null or a boolean unless they are quoted. */
export const KEYWORD = /^(null|true|false|yes|no|on|off|y|n)$/i;

/**
 * One `key: value` of a mapping whose keys stand at `indent`. It is written by hand because the yaml package's
 * printer takes a minute to dump a large site.
 */
export function yamlEntry(key: string, value: Value | boolean, indent = ''): string {
  return `${yamlScalar(key)}:${value === null ? '' : ` ${yamlScalar(value, `${indent}  `)}`}\n`;
}

/** A scalar in its plainest safe form. A text of several lines becomes a block only if its `indent` is given. */
export function yamlScalar(value: string | number | boolean, indent?: string): string {
  if (typeof value !== 'string' || /^\d{4}-\d\d-\d\d$/.test(value)) return String(value);
  if (!UNPRINTABLE.test(value)) {
    if (PLAIN.test(value) && !/:\s|\s#/.test(value) && !KEYWORD.test(value)) return value;
    if (indent && /^\S.*\n/.test(value) && /\S\n?$/.test(value.slice(-2)) && !/^[^\S\n]+$/m.test(value)) {
      const lines = value.replace(/\n$/, '').split('\n');
      return [value.endsWith('\n') ? '|' : '|-', ...lines.map((line) => line && indent + line)].join('\n');
    }
  }
  return doubleQuoted(value);
}

/** A text in double quotes, with the escapes that JSON, YAML and TOML share. */
export function doubleQuoted(text: string): string {
  const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return JSON.stringify(text).replace(new RegExp(UNPRINTABLE, 'gu'), escaped);
}
