import { parse, TomlError } from 'smol-toml';
import { PageLookupError } from '../../../errors.js';
import { MAX_YAML_DEPTH } from '../../limits.js';
import type { FrontMatter, Typed } from './front-matter.js';
import { scanToml, type TomlPath, tomlValues } from './toml-spans.js';

const MAX_CHARACTERS = 1_000_000;

/** Reads TOML front matter. Numbers, dates and booleans stay the text that was typed, so `1.10` keeps its zero. */
export function readTomlFrontMatter(text: string, file: string): FrontMatter {
  const parsed = parseToml(text, file);
  const sections = scanToml(text);
  const values = tomlValues(sections);
  const typed = new Map<string, string>();
  const lines = new Map<unknown, number>();
  for (const { path, line } of [...values, ...sections.slice(1)]) {
    if (path.length > MAX_YAML_DEPTH) {
      throw new PageLookupError('LIMIT_EXCEEDED', `Nesting is limited to ${MAX_YAML_DEPTH} levels.`, { file, line });
    }
    lines.set(path[0], Math.min(line, lines.get(path[0]) ?? line));
  }
  for (const { kind, path, start, end } of values) {
    if (kind === 'bare') typed.set(JSON.stringify(path), text.slice(start, end));
  }

  const asTyped = (value: unknown, path: TomlPath): Typed => {
    const scalar = typeof value === 'string' ? value : typed.get(JSON.stringify(path));
    if (scalar !== undefined) return scalar;
    if (Array.isArray(value)) return value.map((item, index) => asTyped(item, [...path, index]));
    return Object.fromEntries(Object.entries(Object(value)).map(([key, item]) => [key, asTyped(item, [...path, key])]));
  };
  const names = Object.keys(parsed);
  return {
    names,
    cells: names.map((name) => asTyped(parsed[name], [name])),
    lines: names.map((name) => lines.get(name) ?? 1),
  };
}

function parseToml(text: string, file: string): Record<string, unknown> {
  if (text.length > MAX_CHARACTERS) {
    const message = `TOML front matter is limited to ${MAX_CHARACTERS.toLocaleString('en')} characters. Keep long lists in loops.csv.`;
    throw new PageLookupError('LIMIT_EXCEEDED', message, { file, line: 1 });
  }
  try {
    return parse(text, { integersAsBigInt: 'asNeeded' });
  } catch (cause) {
    if (!(cause instanceof TomlError)) throw cause;
    const [reason = ''] = cause.message.replace('Invalid TOML document: ', '').split('\n');
    const isYaml = /^\s*[\w-]+:/.test(text.split('\n')[cause.line - 1] ?? '');
    const advice = isYaml
      ? 'Between lines of "+++", write key = "value". For "key: value", use lines of "---".'
      : 'Write each key once, and text in quotes: title = "Hello"';
    const message = `This is not valid TOML: ${reason}. ${advice}`;
    throw new PageLookupError('SEED_INVALID', message, { file, line: cause.line, cause });
  }
}
