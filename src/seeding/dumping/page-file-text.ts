import { tidyPath } from '../../content/page-id.js';
import type { Row, Value } from '../../db/tables.js';
import { type BodyFormat, tidyMarkdown } from '../files/page-text.js';
import { isReservedKey } from '../planning/pages/front-matter.js';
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
  /** Whether to name the custom columns that are empty, so that they are not lost. */
  readonly whole: boolean;
}

/** A page file that reads back as these rows. */
export function pageFileText(parts: PageFileParts): { format: BodyFormat; text: string } {
  const { page, structure, whole } = parts;
  const format = page.bodyFormat === 'markdown' ? 'markdown' : 'html';
  const body = typeof page.body === 'string' ? page.body : null;
  const below = format === 'markdown' && body ? tidyMarkdown(body) : body;
  // The text under the front matter cannot be blank, and its line ends are evened out.
  const fits = body === null || (below !== null && below.trim() !== '' && !below.includes('\r'));

  const entries: Entry[] = [
    ...when(page.title !== null, 'title', page.title),
    ...address(parts),
    ...when(page.draft === 1, 'draft', true),
    ...custom('pages', page, whole),
    ...(structure ? [...pageKeys(structure, parts.name), ...custom('structure', structure, whole)] : []),
    ...when(page.bodyFormat === null, 'bodyFormat', null),
    ...when(!fits, 'body', body),
  ];
  const frontMatter = entries.map(([key, value]) => yamlEntry(key, value)).join('');
  const text = fits && below !== null ? below + (format === 'markdown' ? '\n' : '') : '';
  return { format, text: `---\n${frontMatter}---\n${text}` };
}

function address({ page, above, name }: PageFileParts): Entry[] {
  const pageId = String(page.pageId);
  if (pageId === (name ? `${above}/${name}` : above)) return [];
  if (tidyPath(pageId) !== pageId) return [['pageId', pageId]];
  const slug = pageId.slice(above.length + 1);
  return pageId.startsWith(`${above}/`) && slug === slug.trim() ? [['slug', slug]] : [['url', pageId]];
}

function pageKeys(
  { internalId = null, rank = null, template, changefreq, priority, lastmod = null }: Readonly<Row>,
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
    ['lastmod', lastmod],
  ];
}

function custom(table: 'pages' | 'structure', row: Readonly<Row>, whole: boolean): Entry[] {
  return Object.entries(row)
    .filter(([column, value]) => !FORMS[table].columns.includes(column) && (whole || value !== null))
    .map(([column, value]) => [table === 'pages' && !isReservedKey(column) ? column : `${table}.${column}`, value]);
}

function when(holds: boolean, key: string, value: Entry[1] | undefined): Entry[] {
  return holds ? [[key, value ?? null]] : [];
}
