import { didYouMean } from '../../text/nearest.js';
import { escapeNames, type Settings } from '../settings.js';
import { readAttributes } from './attributes.js';

export type Token = TextToken | TagToken | BrokenToken;

interface Piece {
  readonly offset: number;
  readonly text: string;
}

export interface TextToken extends Piece {
  readonly kind: 'text';
}

export interface TagToken extends Piece {
  readonly kind: 'tag';
  /** In lower case, without `tmpl_`. */
  readonly keyword: string;
  readonly closing: boolean;
  readonly attributes: ReadonlyMap<string, string>;
}

/** Looks like a tag and is none: an error if `strict`, else text. */
export interface BrokenToken extends Piece {
  readonly kind: 'broken';
  readonly keyword: string;
  /** Put off, since finding the nearest name is slow and only the first fault is ever shown. */
  fault(): string;
}

const KEYWORDS = ['var', 'loop', 'if', 'elsif', 'else', 'unless', 'include', 'require'];
const ATTRIBUTES = ['name', 'escape', 'default'];
const PLUGIN_OF: ReadonlyMap<string, string> = new Map([
  ['doc', 'DOC'],
  ['cstart', 'CSTART'],
]);

// As in HTML::Template, a tag holds no "<" or ">", even in quotes. That also keeps the scan linear.
const TAG = /<(?:!--\s*)?(\/?)tmpl_(\w*)([^<>]*)(>?)/gi;

export function hasTags(text: string): boolean {
  return text.search(TAG) >= 0;
}

export function tokenize(text: string, settings: Settings): Token[] {
  const tokens: Token[] = [];
  // Templates repeat their tags, so each spelling is read once.
  const known = new Map<string, Token>();
  let offset = 0;
  for (const match of text.matchAll(TAG)) {
    if (match.index > offset) tokens.push({ kind: 'text', offset, text: text.slice(offset, match.index) });
    const twin = known.get(match[0]);
    const tag = twin ? { ...twin, offset: match.index } : readTag(match, settings);
    if (!twin) known.set(match[0], tag);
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
  const broken = (fault: () => string): BrokenToken => ({
    kind: 'broken',
    offset,
    text,
    keyword: slash ? '' : keyword,
    fault: keyword === written && keyword !== '' ? fault : () => unknownTag(word, tags),
  });
  if (keyword === '' || !end) return broken(() => 'This tag has no ">". A tag cannot hold "<" or ">", even in quotes.');

  const { values: attributes, fault } = readAttributes(word.slice(keyword.length) + rest);
  if (fault) return broken(() => fault);
  const stray = custom ? undefined : [...attributes.keys()].find((key) => !ATTRIBUTES.includes(key));
  if (stray) return broken(() => unknownAttribute(stray));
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
  const plugin = PLUGIN_OF.get(word.toLowerCase());
  if (plugin) return `<${name}> needs the plugin ${plugin}, and a closing tag.`;
  const known = [...KEYWORDS, ...tags.keys()].map(tagName);
  return `There is no tag <${name}>.${didYouMean(name, known) || ` The tags are ${known.join(', ')}.`}`;
}

function unknownAttribute(key: string): string {
  const name = key.slice(0, 40).toUpperCase();
  const hint = didYouMean(name, ['NAME', 'ESCAPE', 'DEFAULT']);
  return `There is no attribute ${name}.${hint || ' Remove it, or use the plugin TAG_ATTRIBUTE_NORMALIZER.'}`;
}
