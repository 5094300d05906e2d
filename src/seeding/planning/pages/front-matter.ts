import { foldTag } from '../../../content/languages/language.js';
import { tidyPath } from '../../../content/page-id.js';
import type { Row, Value } from '../../../db/tables.js';
import type { Place } from '../../../errors.js';
import { isList, isNested, type Nested, NO_FRONT_MATTER } from '../../files/pages/front-matter.js';
import type { Review } from '../../findings.js';
import { FORMS, foldName } from '../../table-forms.js';
import type { Columns } from '../cells/columns.js';
import { readCell, Unreadable, unreadableMessage, yesOrNo } from '../cells/read-cell.js';
import type { Origin } from '../seed-row.js';
import type { PageFile } from './page-files.js';

type Scope = 'pages' | 'structure';

/** The keys with a built-in meaning, by folded name. Each has a scope (one language or the whole page) and a column. */
const KEYS = new Map<string, readonly [Scope, string]>([
  ...FORMS.structure.columns.map((column) => [foldName(column), ['structure', column]] as const),
  ...FORMS.pages.columns
    .filter((column) => column !== 'internalId')
    .map((column) => [foldName(column), ['pages', column]] as const),
  ['id', ['structure', 'internalId']],
  ['hidden', ['structure', 'hidden']],
  ['slug', ['pages', 'slug']],
  ['url', ['pages', 'pageId']],
]);
const DOCUMENTED = ['slug', 'title', 'draft', 'rank', 'template', 'changefreq', 'priority', 'lastmod', 'hidden', 'url'];

/** Keys of other site generators, and what to write here to the same effect. */
const FOREIGN_KEYS = new Map([
  ['published', 'To keep a page off the site, write "draft: true".'],
  ['weight', 'To order pages, use "rank".'],
  ['permalink', 'To choose the address of a page, use "url".'],
]);

/** Some columns of a row, with the place in the files where each is given. */
export interface Said {
  readonly row: Row;
  readonly places: Record<string, Place>;
}

/** One page file, with its keys sorted by what they are about. */
export interface Version {
  readonly source: PageFile;
  readonly pages: Said;
  readonly structure: Said;
  /** The keys `slug` and `hidden`, which affect other columns but are not columns themselves. */
  readonly steering: Said;
  /** The lists and maps, by the name of the loop that each becomes. */
  readonly lists: Map<string, { readonly list: Nested; readonly place: Origin }>;
  readonly aliases: { readonly path: string; readonly place: Origin }[];
  /** How the file spells each key that it has, by `SCOPE.COLUMN`, `loops.NAME` or `aliases`. */
  readonly keys: Map<string, string>;
}

/** Whether a key of this name has a built-in meaning, so that it cannot name a custom column. */
export function isReservedKey(name: string): boolean {
  return KEYS.has(foldName(name));
}

/** Whether a list under this key would become a loop of exactly this name. */
export function isLoopKey(name: string): boolean {
  return !isReservedKey(name) && foldName(name) !== 'aliases' && loopNameOf(name) === name;
}

/** Reads a file's front matter. The keys `pages.NAME` and `structure.NAME` name a custom column outright. */
export function readVersion(source: PageFile, columns: Columns, review: Review): Version {
  const { file, format, text } = source;
  const said = (): Said => ({ row: {}, places: {} });
  const [pages, structure, steering] = [said(), said(), said()];
  const version: Version = { source, pages, structure, steering, lists: new Map(), aliases: [], keys: new Map() };
  const { names, cells, lines } = text?.frontMatter ?? NO_FRONT_MATTER;

  for (const [index, name] of names.entries()) {
    const place = { file, line: lines[index] ?? 1 };
    const cell = cells[index] ?? null;
    const fault = isNested(cell)
      ? readList(version, name, cell, place)
      : readText(version, name, cell, place, columns, review);
    if (fault) review.faults.add(place, fault);
  }

  checkKeys(version, review);
  const { row } = version.pages;
  if (!('bodyFormat' in row)) row.bodyFormat = format;
  row.body ??= text?.body ?? null;
  row.draft ??= 0;
  return version;
}

/** Adds one key to `version`. Returns a message if something is wrong with the key. */
function readText(
  version: Version,
  name: string,
  cell: string | null,
  place: Place,
  columns: Columns,
  { warnings }: Review,
): string | undefined {
  const known = KEYS.get(foldName(name));
  const [scope, column] = known ?? customKey(name, place, columns);
  if (column === undefined) return undefined;
  const advice = FOREIGN_KEYS.get(foldName(name));
  // A date under "published" is an ordinary field.
  if (advice && !(foldName(name) === 'published' && /\d{2}/.test(cell ?? ''))) {
    warnings.add(place, `"${name}" is only a field of your own here. ${advice}`, `key ${foldName(name)}`);
  }
  const steers = known !== undefined && (column === 'slug' || column === 'hidden');
  const into = steers ? 'steering' : scope;
  const { row, places } = version[into];
  const value = known ? knownValue(foldName(name), known, cell) : readCell(scope, column, cell);
  if (value instanceof Unreadable) return unreadableMessage(name, cell, value);
  if (Object.hasOwn(row, column)) return saidTwice(name, places[column]);
  [row[column], places[column]] = [value, place];
  version.keys.set(`${into}.${column}`, name);
  return undefined;
}

/** Like `readText`, for a key that holds a list or a map. */
function readList(version: Version, name: string, list: Nested, place: Origin): string | undefined {
  if (isReservedKey(name))
    return `The value of "${name}" must be text, not a list or a map. If it is text, put it in quotes.`;
  if (foldName(name) === 'aliases' && isList(list)) {
    if (list.some(isNested)) return 'Each of the aliases must be a path, such as /old-address.';
    for (const path of list) if (typeof path === 'string') version.aliases.push({ path, place });
    version.keys.set('aliases', name);
    return undefined;
  }
  const loopName = loopNameOf(name);
  if (version.lists.has(loopName)) return saidTwice(name, version.lists.get(loopName)?.place);
  version.lists.set(loopName, { list, place });
  version.keys.set(`loops.${loopName}`, name);
  return undefined;
}

function loopNameOf(key: string): string {
  return key.trim().normalize().replace(/\s+/g, '_');
}

function saidTwice(name: string, first: Place | undefined): string {
  return `"${name}" is said twice: also in line ${first?.line}.`;
}

function customKey(name: string, place: Place, columns: Columns): readonly [Scope, string | undefined] {
  const [, table, rest] = /^(pages|structure)\.(.+)$/.exec(name) ?? [];
  const scope = table === 'structure' ? table : 'pages';
  return [scope, columns.custom(scope, rest ?? name, place, rest ? [] : DOCUMENTED)];
}

function knownValue(key: string, [scope, column]: readonly [Scope, string], cell: string | null): Value | Unreadable {
  if (cell === null) return null;
  if (key === 'hidden') return yesOrNo(cell);
  if (key === 'slug') return tidyPath(cell.trim()) || null;
  if (key !== 'url') return readCell(scope, column, cell);
  if (/^[a-z]+:\/\//i.test(cell))
    return new Unreadable('must be a path on this site, such as en/about. For a column, name it pages.url');
  return cell.trim() === '' ? null : tidyPath(cell.trim());
}

function checkKeys({ source, pages, structure, steering }: Version, { faults, warnings }: Review): void {
  if (structure.places.lineage)
    faults.add(structure.places.lineage, 'A page file has no lineage: its folder is its place.');
  if (pages.places.body && pages.row.body !== null && source.text?.body) {
    faults.add(pages.places.body, 'The body is given twice: here, and below the front matter.');
  }
  if (steering.places.slug && steering.row.slug && pages.row.pageId) {
    warnings.add(steering.places.slug, 'The slug is ignored, because the url is given too.');
  }
  const stated = String(pages.row.lang ?? source.lang);
  if (!pages.places.lang || foldTag(stated) === foldTag(source.lang)) return;
  if (source.langFrom === 'name')
    warnings.add(pages.places.lang, `The lang is ignored: the file's name says "${source.lang}".`);
  else {
    const why = source.langFrom === 'folder' ? 'its folder is' : 'its path names no language, so it is in';
    const advice = `Move it to seeds/pages/${stated}/, put ".${stated}" before its extension, or correct this line.`;
    faults.add(pages.places.lang, `The file says that it is in "${stated}", but ${why} "${source.lang}". ${advice}`);
  }
}
