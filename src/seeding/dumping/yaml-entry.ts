import type { Value } from '../../db/tables.js';

/** What only an escape can carry through an editor and a YAML parser. */
const UNPRINTABLE = /[^\P{Cc}\n]|[\p{Cs}\u2028\u2029\ufeff\ufffe\uffff]/u;
const PLAIN = /^[\p{L}/(][^\n]*(?<![\s:])$/u;
/** Ours reads these as text, but other programs would not. */
const KEYWORD = /^(null|true|false|yes|no|on|off|y|n)$/i;

/**
 * One `key: value` of a mapping whose keys stand at `indent`. Written here because the yaml package takes a minute
 * over a large site.
 */
export function yamlEntry(key: string, value: Value | boolean, indent = ''): string {
  return `${scalar(key, '')}:${value === null ? '' : ` ${scalar(value, `${indent}  `)}`}\n`;
}

function scalar(value: string | number | boolean, indent: string): string {
  if (typeof value !== 'string' || /^\d{4}-\d\d-\d\d$/.test(value)) return String(value);
  if (!UNPRINTABLE.test(value)) {
    if (PLAIN.test(value) && !/:\s|\s#/.test(value) && !KEYWORD.test(value)) return value;
    if (/^\S.*\n/.test(value) && /\S\n?$/.test(value.slice(-2)) && !/^[^\S\n]+$/m.test(value)) {
      const lines = value.replace(/\n$/, '').split('\n');
      return [value.endsWith('\n') ? '|' : '|-', ...lines.map((line) => line && indent + line)].join('\n');
    }
  }
  const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return JSON.stringify(value).replace(new RegExp(UNPRINTABLE, 'gu'), escaped);
}
