import { parse } from 'smol-toml';
import { doubleQuoted, UNPRINTABLE } from '../../dumping/yaml-entry.js';
import { type FrontMatterMap, type FrontMatterValue, isList, isMap } from './front-matter-value.js';

/** TOML has no null. A key that has it is left out, and a list item becomes the empty text so that it keeps its place. */
export function withoutNulls(map: FrontMatterMap): FrontMatterMap {
  const clean = (value: FrontMatterValue): FrontMatterValue => {
    if (isList(value)) return value.map(clean);
    if (typeof value === 'string') return value.toWellFormed();
    return isMap(value) ? withoutNulls(value) : (value ?? '');
  };
  return Object.fromEntries(
    Object.entries(map).flatMap(([key, value]) => (value === null ? [] : [[key, clean(value)]])),
  );
}

export function tomlKey(keys: readonly (string | number)[]): string {
  const names = keys.filter((key) => typeof key === 'string');
  return names.map((name) => (/^[\w-]+$/.test(name) ? name : doubleQuoted(name))).join('.');
}

/** A whole `key = value` line. A list of tables gets a line for each table. */
export function tomlLine(keys: readonly (string | number)[], value: FrontMatterValue, indent: string): string {
  const tables = isList(value) && value.some(isMap) && value.map((item) => `${indent}  ${tomlValue(item)},\n`);
  return `${indent}${tomlKey(keys)} = ${tables ? `[\n${tables.join('')}${indent}]` : tomlValue(value)}\n`;
}

/** A value in the style of `model`, the source of the value that it replaces or stands beside, where that style fits. */
export function tomlValue(value: FrontMatterValue, model = ''): string {
  if (isList(value)) return `[${value.map((item) => tomlValue(item)).join(', ')}]`;
  if (isMap(value)) {
    const pairs = Object.entries(value).map(([key, item]) => `${tomlKey([key])} = ${tomlValue(item)}`);
    return pairs.length === 0 ? '{}' : `{ ${pairs.join(', ')} }`;
  }
  const text = String(value);
  const quote = /^(?:"""|'''|"|')/.exec(model)?.[0];
  if (quote === undefined) {
    const wantsBare = /^[\w+-]/.test(model) || typeof value !== 'string' || /^\d{4}-\d\d-\d\d$/.test(text);
    return wantsBare && isBare(text) ? text : doubleQuoted(text);
  }
  // A line of "+++" would end the front matter.
  if (quote === '"' || UNPRINTABLE.test(text.replaceAll('\t', '')) || /^\+\+\+/m.test(text)) return doubleQuoted(text);
  if (quote === "'") return /['\n]/.test(text) ? doubleQuoted(text) : `'${text}'`;
  // TOML drops a line break that directly follows the opening quotes.
  const lineBreak = model.charAt(3) === '\n' || text.startsWith('\n') ? '\n' : '';
  if (quote === "'''" && !/'''|'$/.test(text)) return `'''${lineBreak}${text}'''`;
  return `"""${lineBreak}${text.replace(/\\|"(?=""|"?$)/g, '\\$&')}"""`;
}

/** Whether a text is a TOML number, boolean or date. */
function isBare(text: string): boolean {
  if (!/^(?:\d{4}-\d\d-\d\d (?=\d))?[\w.:+-]+$/.test(text)) return false;
  try {
    parse(`key = ${text}`);
    return true;
  } catch {
    return false;
  }
}
