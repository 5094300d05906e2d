import type { Row, Value } from '../../db/tables.js';
import { tidyMarkdown } from '../../text/tidy-markdown.js';
import { addressKey } from '../address-key.js';
import type { Nested } from '../files/pages/front-matter.js';
import type { BodyFormat } from '../files/pages/page-text.js';
import { isReservedKey } from '../planning/pages/front-matter.js';
import { editPageText } from '../pulling/page-text/edit-page-text.js';
import { FORMS } from '../table-forms.js';
import { yamlEntry } from './yaml-entry.js';

type Entry = [key: string, value: Value | boolean];

export interface PageFileParts {
  readonly page: Readonly<Row>;
  /** Given for the one file that speaks for all of the page's languages. */
  readonly structure: Readonly<Row> | undefined;
  /** The pageId that its slug is added to, and the slug that it gets if it states none. */
  readonly above: string;
  readonly name: string;
  /** The page's loops in this language that are written as front matter. */
  readonly lists: ReadonlyMap<string, Nested>;
  /** Whether each language states its own `lastmod`, the latest of which is the page's. */
  readonly datedByLanguage: boolean;
  /** Whether to name the custom columns that are empty, so that they are not lost. */
  readonly whole: boolean;
}

/** A page file that reads back as these rows. */
export function pageFileText(parts: PageFileParts): { format: BodyFormat; text: string } {
  const { page, structure, lists, datedByLanguage } = parts;
  const format = page.bodyFormat === 'markdown' ? 'markdown' : 'html';
  const body = typeof page.body === 'string' ? page.body : null;
  const below = format === 'markdown' && body ? tidyMarkdown(body) : body;
  // The text under the front matter cannot be blank, and its line ends are evened out.
  const fits = body === null || (below !== null && below.trim() !== '' && !below.includes('\r'));

  const address = addressKey(String(page.pageId), parts.above, parts.name);
  const { lastmod: ownLastmod = null, ...undated } = page;

  const entries: Entry[] = [
    ...when(page.title !== null, 'title', page.title),
    ...(address ? [address] : []),
    ...when(page.draft === 1, 'draft', true),
    ...custom('pages', datedByLanguage ? undated : page, parts),
    ...(structure ? [...pageKeys(structure, parts.name), ...custom('structure', structure, parts)] : []),
    ...(datedByLanguage
      ? when(ownLastmod !== null, 'lastmod', ownLastmod)
      : when(Boolean(structure), 'lastmod', structure?.lastmod)),
    ...when(page.bodyFormat === null, 'bodyFormat', null),
    ...when(!fits, 'body', body),
  ];
  const frontMatter = entries.map(([key, value]) => yamlEntry(key, value)).join('');
  const text = fits && below !== null ? below + (format === 'markdown' ? '\n' : '') : '';
  const plain = `---\n${frontMatter}---\n${text}`;
  return { format, text: lists.size > 0 ? editPageText(plain, { set: lists }, { format, syntax: 'yaml' }) : plain };
}

function pageKeys(
  { internalId = null, rank = null, template, changefreq, priority }: Readonly<Row>,
  name: string,
): Entry[] {
  const { defaults } = FORMS.structure;
  const hasOtherDefaults = name === '404';
  return [
    ['id', internalId],
    ['rank', rank],
    ...when(hasOtherDefaults || template !== defaults.template, 'template', template),
    ...when(changefreq !== null, 'changefreq', changefreq),
    ...when(priority === null, 'hidden', true),
    ...when(priority !== null && (hasOtherDefaults || priority !== defaults.priority), 'priority', priority),
  ];
}

function custom(table: 'pages' | 'structure', row: Readonly<Row>, { whole, lists }: PageFileParts): Entry[] {
  const isFree = (key: string): boolean => table === 'pages' && !isReservedKey(key) && !lists.has(key);
  return Object.entries(row)
    .filter(([column, value]) => !FORMS[table].columns.includes(column) && (whole || value !== null))
    .map(([column, value]) => [isFree(column) ? column : `${table}.${column}`, value]);
}

function when(holds: boolean, key: string, value: Entry[1] | undefined): Entry[] {
  return holds ? [[key, value ?? null]] : [];
}
