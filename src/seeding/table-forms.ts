import { KEYS, type TableName } from '../content/writing/keys.js';
import type { Row } from '../db/tables.js';

/** How a table looks in a seed file. */
interface TableForm {
  readonly columns: readonly string[];
  /** Maps other names that a file may use to those columns. */
  readonly aliases?: Readonly<Record<string, string>>;
  /** The value of a column that a row leaves out. Any column that is not listed gets NULL. */
  readonly defaults: Readonly<Row>;
  /** Whether a site may add columns of its own. */
  readonly open: boolean;
}

const PAGE_ALIASES = { id: 'internalId', page: 'internalId', pageId: 'internalId' };

export const FORMS: Readonly<Record<TableName, TableForm>> = {
  lang: { columns: ['lang', 'collation', 'fallback'], defaults: {}, open: true },
  structure: {
    columns: ['internalId', 'template', 'lastmod', 'changefreq', 'priority', 'lineage', 'rank'],
    defaults: { template: 'page.tmpl', priority: 0.5, lineage: '' },
    open: true,
  },
  pages: {
    columns: ['pageId', 'lang', 'internalId', 'draft', 'bodyFormat', 'title', 'body'],
    defaults: { draft: 0 },
    open: true,
  },
  values: { columns: [...KEYS.values, 'value'], aliases: PAGE_ALIASES, defaults: {}, open: false },
  loops: { columns: [...KEYS.loops, 'value'], aliases: PAGE_ALIASES, defaults: { lineage: '', rank: 0 }, open: false },
  redirects: { columns: ['from', 'to', 'lang', 'internalId'], aliases: { path: 'from' }, defaults: {}, open: false },
};

/** Each table comes after the tables that its rows refer to. */
export const TABLES: readonly TableName[] = ['lang', 'structure', 'pages', 'values', 'loops', 'redirects'];

export function byTable<T>(make: (table: TableName) => T): Record<TableName, T> {
  return {
    lang: make('lang'),
    structure: make('structure'),
    pages: make('pages'),
    values: make('values'),
    loops: make('loops'),
    redirects: make('redirects'),
  };
}

/** Gives the same result for "Page ID", "page_id" and "pageId". */
export function foldName(name: string): string {
  return name.toLowerCase().replace(/[\s_\-\u200b\ufeff]/g, '');
}

/** The standard column that a name in a file stands for, if any. */
export function knownColumn(table: TableName, name: string): string | undefined {
  const { columns, aliases = {} } = FORMS[table];
  const matches = (candidate: string): boolean => foldName(candidate) === foldName(name);
  return columns.find(matches) ?? Object.entries(aliases).find(([alias]) => matches(alias))?.[1];
}

/** Like `knownColumn`, except that "page_id" counts as a custom column in a file that also has "pageId". */
export function standardColumn(table: TableName, name: string, names: readonly string[]): string | undefined {
  const known = knownColumn(table, name);
  const isExact = (typed: string): boolean => typed.toLowerCase() === known?.toLowerCase();
  return known && (isExact(name) || !names.some(isExact)) ? known : undefined;
}
