import { foldTag } from '../../content/language.js';
import { tidyPath } from '../../content/page-id.js';
import type { Row, Value } from '../../db/tables.js';
import type { Place } from '../../errors.js';
import type { PageFile } from '../files/seed-folder.js';
import type { Review } from '../findings.js';
import { FORMS, foldName } from '../table-forms.js';
import type { Columns } from './columns.js';
import { readCell, Unreadable, unreadableMessage, yesOrNo } from './read-cell.js';

type Scope = 'pages' | 'structure';

/** The keys that mean something, by folded name: whether each is about one language or the page, and its column. */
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

/** Columns, and where each is said. */
export interface Said {
  readonly row: Row;
  readonly places: Record<string, Place>;
}

/** One page file, understood. */
export interface Version {
  readonly source: PageFile;
  readonly pages: Said;
  readonly structure: Said;
  /** `slug` and `hidden`, which are no columns. */
  readonly steering: Said;
}

/** Whether a key of this name would be read as something other than a column of the site's own. */
export function isReservedKey(name: string): boolean {
  return KEYS.has(foldName(name));
}

/** Sorts a file's keys by what they are about. `pages.NAME` and `structure.NAME` name a custom column outright. */
export function readVersion(source: PageFile, columns: Columns, review: Review): Version {
  const { file, format, text } = source;
  const said = (): Said => ({ row: {}, places: {} });
  const version = { source, pages: said(), structure: said(), steering: said() };
  const { names = [], cells = [], lines = [] } = text?.frontMatter ?? {};

  for (const [index, name] of names.entries()) {
    const place = { file, line: lines[index] };
    const cell = cells[index] ?? null;
    const known = KEYS.get(foldName(name));
    const [scope, column] = known ?? customKey(name, place, columns);
    if (column === undefined) continue;
    const steers = known !== undefined && (column === 'slug' || column === 'hidden');
    const value = known ? knownValue(foldName(name), known, cell) : readCell(scope, column, cell);
    const into = version[steers ? 'steering' : scope];
    if (value instanceof Unreadable) review.faults.add(place, unreadableMessage(name, cell, value));
    else if (Object.hasOwn(into.row, column))
      review.faults.add(place, `"${name}" is said twice: also in line ${into.places[column]?.line}.`);
    else [into.row[column], into.places[column]] = [value, place];
  }

  checkKeys(version, review);
  const { row } = version.pages;
  if (!('bodyFormat' in row)) row.bodyFormat = format;
  row.body ??= text?.body ?? null;
  row.draft ??= 0;
  return version;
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
  if (pages.places.lang && foldTag(String(pages.row.lang)) !== foldTag(source.lang)) {
    warnings.add(pages.places.lang, `The lang is ignored: the file's name says "${source.lang}".`);
  }
}
