import { SCHEDULE_COLUMNS } from '../../content/scheduling/schedule-columns.js';
import { pageIdOf, slugOf } from '../../content/tree/addresses.js';
import type { Schema } from '../../db/schema.js';
import type { Row } from '../../db/tables.js';
import { tidyMarkdown } from '../../text/tidy-markdown.js';
import type { StoredPage } from './stored-page.js';

/** A page in one language as its form shows it, by field. Its history keeps it in this shape too. */
export type PageValues = Readonly<Record<string, string>>;

/** The form field of a custom column is named with this prefix. */
export const CUSTOM = 'column:';

const STANDARD = ['pageId', 'lang', 'internalId', 'draft', 'bodyFormat', 'title', 'body'];
/** The fields that all languages of a page share. */
const SETTINGS = ['menu', 'priority', 'template', 'changefreq'];

/** The columns that the form shows as text. Those that schedule a page are offered even before the table has them. */
export function customColumns(schema: Schema): string[] {
  const missing = SCHEDULE_COLUMNS.filter((name) => !schema.has('pages', name));
  return [...schema.columns('pages').filter((name) => !STANDARD.includes(name)), ...missing];
}

/** Returns the values for a page's form. A missing translation starts as an empty draft. */
export function valuesOf(schema: Schema, { node, row, base, home, language }: StoredPage): PageValues {
  const text = (column: string): string => String(row?.[column] ?? '');
  return {
    title: text('title'),
    slug: row ? slugOf(text('pageId'), base) : home ? `/${language.lang}` : '',
    body: text('body'),
    format: text('bodyFormat') || (text('body') ? 'plain' : 'markdown'),
    status: row && !Number(row.draft) ? 'published' : 'draft',
    ...Object.fromEntries(customColumns(schema).map((name) => [CUSTOM + name, text(name)])),
    menu: node.priority === null ? 'hidden' : 'shown',
    priority: String(Number(node.priority ?? 0.5)),
    template: String(node.template ?? ''),
    changefreq: String(node.changefreq ?? ''),
  };
}

/** Returns the columns to write for these changes. All other columns stay exactly as they are. */
export function columnsOf(schema: Schema, stored: StoredPage, changes: PageValues): { structure: Row; page: Row } {
  const values = { ...valuesOf(schema, stored), ...changes };
  const { title = '', slug = '', body = '', format = '', status, menu, priority, template = '', changefreq } = values;
  const changed = (...fields: string[]): boolean => fields.some((field) => field in changes);
  const written = (...fields: string[]): boolean => !stored.row || changed(...fields);
  const custom = customColumns(schema).filter((name) => changed(CUSTOM + name));
  return {
    structure: {
      ...(changed('menu', 'priority') && { priority: menu === 'hidden' ? null : Number(priority) }),
      ...(changed('template') && { template }),
      ...(changed('changefreq') && { changefreq: changefreq || null }),
    },
    page: {
      ...(written('title') && { title: title || null }),
      ...(written('slug') && {
        pageId: pageIdOf(slug.trim() || slugFrom(title) || String(stored.node.internalId), stored.base),
      }),
      ...(written('body') && { body: (format === 'markdown' ? tidyMarkdown(body) : body) || null }),
      ...(written('body', 'format') && { bodyFormat: format === 'plain' ? null : format }),
      ...(written('status') && { draft: status === 'draft' ? 1 : 0 }),
      ...Object.fromEntries(custom.map((name) => [name, changes[CUSTOM + name] || null])),
    },
  };
}

/** Whether two versions are equal, apart from the settings that all languages share. */
export function sameText(a: PageValues, b: PageValues): boolean {
  return Object.keys({ ...a, ...b }).every((name) => SETTINGS.includes(name) || (a[name] ?? '') === (b[name] ?? ''));
}

/** Makes a slug from a title: "Über uns!" gives "über-uns". Letters are not transliterated. */
function slugFrom(title: string): string {
  const words =
    title
      .toLowerCase()
      .replace(/['’]/g, '')
      .match(/[\p{L}\p{M}\p{N}]+/gu) ?? [];
  return [...words.join('-')].slice(0, 80).join('').replace(/-$/, '');
}
