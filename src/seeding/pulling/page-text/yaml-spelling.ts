import { isCollection, isScalar, isSeq, parseDocument, type Scalar } from 'yaml';
import { doubleQuoted, KEYWORD, UNPRINTABLE, yamlScalar } from '../../dumping/yaml-entry.js';
import { type FrontMatterValue, isList, isMap } from './front-matter-value.js';

/** The value that a new one replaces or stands beside, and whose style it takes where that style fits. */
export interface Model {
  readonly node: unknown;
  readonly source: string;
}

/** What follows the `:` or `-` that stands at `indent`, without the last line break. */
export function blockValue(value: FrontMatterValue, indent: string, after: ':' | '-', model?: Model): string {
  if (value === null) return '';
  const inner = `${indent}  `;
  if (typeof value !== 'object') return ` ${scalar(value, inner, model)}`;
  if (Object.keys(value).length === 0 || (isCollection(model?.node) && model.node.flow)) return ` ${flowValue(value)}`;
  const lines = isList(value)
    ? value.map((item) => blockItem(item, inner))
    : Object.entries(value).map(([key, item]) => blockEntry(key, item, inner));
  const block = lines.join('').slice(0, -1);
  return after === '-' ? ` ${block.slice(inner.length)}` : `\n${block}`;
}

export function blockEntry(key: string, value: FrontMatterValue, indent: string): string {
  return `${indent}${scalar(key)}:${blockValue(value, indent, ':')}\n`;
}

export function blockItem(value: FrontMatterValue, indent: string, model?: Model): string {
  return `${indent}-${blockValue(value, indent, '-', model)}\n`;
}

/** A value on one line, fit to stand between brackets. There, an item with nothing in it needs a tag. */
export function flowValue(value: FrontMatterValue, model?: Model): string {
  if (isList(value)) return `[${value.map((item) => flowValue(item)).join(', ')}]`;
  if (!isMap(value)) return value === null ? '!!null ' : scalar(value, undefined, model);
  const entries = Object.entries(value).map(([key, item]) => flowEntry(key, item));
  return entries.length === 0 ? '{}' : `{ ${entries.join(', ')} }`;
}

export function flowEntry(key: string, value: FrontMatterValue): string {
  return `${scalar(key)}: ${value === null ? '' : flowValue(value)}`;
}

/** The first spelling that reads back as the value. Without an `indent`, it must also be safe between brackets. */
function scalar(value: string | number | boolean, indent?: string, model?: Model): string {
  const text = String(value);
  const isPrintable = !UNPRINTABLE.test(text.replaceAll('\t', ''));
  const styled = isScalar(model?.node) && isPrintable ? inStyle(value, model.node, model.source, indent) : [];
  const readsBack = (source: string): boolean => {
    const { contents, errors } = parseDocument(indent ? `- ${source}\n` : `[${source}]`, { schema: 'failsafe' });
    const [item, more] = errors.length === 0 && isSeq(contents) ? contents.items : [];
    return source !== '' && !more && isScalar(item) && item.value === text;
  };
  return [...styled, yamlScalar(value, indent)].find(readsBack) ?? doubleQuoted(text);
}

/** Spellings in the style of the old scalar, the closest first. They may be wrong for this text. */
function inStyle(value: string | number | boolean, old: Scalar, source: string, indent: string | undefined): string[] {
  const text = String(value);
  const [, ...lowerLines] = source.split('\n');
  const lineIndent = /^ +/.exec(lowerLines.find((line) => line.trim()) ?? '')?.[0] ?? indent;
  const wrapped = (line: string, oldLines: string): string[] =>
    indent && lowerLines.length > 0 ? [wrapLike(line, oldLines).join(`\n${lineIndent}`), line] : [line];
  if (old.type === 'QUOTE_DOUBLE') return wrapped(doubleQuoted(text), source);
  if (old.type === 'QUOTE_SINGLE') return wrapped(`'${text.replaceAll("'", "''")}'`, source);
  if (old.type === 'PLAIN') {
    // Other programs must not find a number or a boolean where they found text.
    return typeof value === 'string' && looksTyped(text) && !looksTyped(source) ? [] : wrapped(text, source);
  }
  if (!indent) return [];
  const content = text.replace(/\n$/, '');
  const header = `${source.charAt(0)}${content === text ? '-' : ''}`;
  const block = (lines: readonly string[]): string =>
    [header, ...lines.map((line) => line && lineIndent + line)].join('\n');
  if (old.type === 'BLOCK_LITERAL') return [block(content.split('\n'))];
  // In a folded block, a line break is written as an empty line.
  const folded = content.replace(/\n+/g, '$&\n');
  return [
    block(wrapLike(folded, lowerLines.join('\n')).flatMap((line) => line.split('\n'))),
    block(folded.split('\n')),
  ];
}

/** Breaks a text into lines, keeping the old lines with which it still starts and ends. */
function wrapLike(text: string, old: string): string[] {
  const lines = old.split('\n').map((line) => line.trim());
  const [head, tail]: [string[], string[]] = [[], []];
  let rest = text;
  for (let line = lines[0]; line && rest.startsWith(`${line} `); line = lines[head.length]) {
    head.push(line);
    rest = rest.slice(line.length + 1);
  }
  for (let line = lines.at(-1); line && rest.endsWith(` ${line}`); line = lines.at(-1 - tail.length)) {
    tail.unshift(line);
    rest = rest.slice(0, -line.length - 1);
  }
  return [...head, rest, ...tail];
}

function looksTyped(text: string): boolean {
  return KEYWORD.test(text) || text === '~' || (text !== '' && !Number.isNaN(Number(text)));
}
