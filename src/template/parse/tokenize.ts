import { didYouMean } from '../../text/nearest.js';
import { escapeNames, type Settings } from '../settings.js';
import { readAttributes } from './attributes.js';

export type Token = TextToken | TagToken | BrokenToken;

interface TokenBase {
  readonly offset: number;
  readonly text: string;
}

export interface TextToken extends TokenBase {
  readonly kind: 'text';
}

export interface TagToken extends TokenBase {
  readonly kind: 'tag';
  /** The tag's name in lower case, without `tmpl_`. */
  readonly keyword: string;
  readonly closing: boolean;
  readonly attributes: ReadonlyMap<string, string>;
}

/** Text that looks like a tag but is not a valid one. With `strict` it is an error, and otherwise it is printed. */
export interface BrokenToken extends TokenBase {
  readonly kind: 'broken';
  readonly keyword: string;
  /** The message is built on demand, because suggesting a name is slow and only the first problem is ever shown. */
  problem(): string;
}

const KEYWORDS = ['var', 'loop', 'if', 'elsif', 'else', 'unless', 'include', 'require'];
const ATTRIBUTES = ['name', 'escape', 'default'];
const PLUGIN_FOR_TAG: ReadonlyMap<string, string> = new Map([
  ['doc', 'DOC'],
  ['cstart', 'CSTART'],
]);

// As in HTML::Template, a tag cannot contain "<" or ">", even in quotes. That also keeps the scan linear.
const TAG = /<(?:!--\s*)?(\/?)tmpl_(\w*)([^<>]*)(>?)/gi;

export function hasTags(text: string): boolean {
  return text.search(TAG) >= 0;
}

export function tokenize(text: string, settings: Settings): Token[] {
  const tokens: Token[] = [];
  // Templates repeat their tags, so each distinct tag is parsed only once.
  const known = new Map<string, Token>();
  let offset = 0;
  for (const match of text.matchAll(TAG)) {
    if (match.index > offset) tokens.push({ kind: 'text', offset, text: text.slice(offset, match.index) });
    const seen = known.get(match[0]);
    const tag = seen ? { ...seen, offset: match.index } : readTag(match, settings);
    if (!seen) known.set(match[0], tag);
    tokens.push(tag);
    offset = match.index + match[0].length;
  }
  if (offset < text.length) tokens.push({ kind: 'text', offset, text: text.slice(offset) });
  return tokens;
}

function readTag(match: RegExpExecArray, { tags, escapes }: Settings): TagToken | BrokenToken {
  const { 0: text, 1: slash, 2: word = '', 3: rest = '', 4: end, index: offset } = match;
  const written = word.toLowerCase();
  const custom = tags.has(written);
  // Perl needs no space after the keyword: <TMPL_VARNAME=a> is a variable.
  const keyword = custom ? written : (KEYWORDS.find((known) => written.startsWith(known)) ?? '');
  const broken = (problem: () => string): BrokenToken => ({
    kind: 'broken',
    offset,
    text,
    keyword: slash ? '' : keyword,
    problem: keyword === written && keyword !== '' ? problem : () => unknownTag(word, tags),
  });
  if (keyword === '' || !end) {
    return broken(() => 'This tag has no closing ">". A tag cannot contain "<" or ">", even in quotes.');
  }

  const { values: attributes, problem } = readAttributes(word.slice(keyword.length) + rest);
  if (problem) return broken(() => problem);
  const unknownKey = custom ? undefined : [...attributes.keys()].find((key) => !ATTRIBUTES.includes(key));
  if (unknownKey) return broken(() => unknownAttribute(unknownKey));
  const escapeName = attributes.get('escape');
  if (escapeName !== undefined && !escapes.has(escapeName.toLowerCase())) {
    return broken(() => `There is no escape "${escapeName}". The escapes are ${escapeNames(escapes).toUpperCase()}.`);
  }
  return { kind: 'tag', offset, text, keyword, closing: slash === '/', attributes };
}

export function tagName(keyword: string): string {
  return `TMPL_${keyword.toUpperCase()}`;
}

function unknownTag(word: string, tags: Settings['tags']): string {
  const name = tagName(word.slice(0, 40));
  const plugin = PLUGIN_FOR_TAG.get(word.toLowerCase());
  if (plugin) return `<${name}> needs the plugin ${plugin}, and a closing tag.`;
  const known = [...KEYWORDS, ...tags.keys()].map(tagName);
  return `There is no tag <${name}>.${didYouMean(name, known) || ` The tags are ${known.join(', ')}.`}`;
}

function unknownAttribute(key: string): string {
  const name = key.slice(0, 40).toUpperCase();
  const hint = didYouMean(name, ['NAME', 'ESCAPE', 'DEFAULT']);
  return `There is no attribute ${name}.${hint || ' Remove it, or use the plugin TAG_ATTRIBUTE_NORMALIZER.'}`;
}
