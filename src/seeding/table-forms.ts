import { KEYS, type TableName } from '../content/writing/keys.js';
import type { Row } from '../db/tables.js';
import type { HeaderTest } from './files/read-csv-rows.js';

/** How a table looks in a seed file. */
interface TableForm {
  readonly columns: readonly string[];
  /** Other names for those columns. */
  readonly aliases?: Readonly<Record<string, string>>;
  /** What a row that leaves a column out has there, where that is not NULL. */
  readonly defaults: Readonly<Row>;
  /** Whether it takes columns of the site's own. */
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

/** Each after those that its rows refer to. */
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

/** Equal for "Page ID", "page_id" and "pageId". */
export function foldName(name: string): string {
  return name.toLowerCase().replace(/[\s_\-\u200b\ufeff]/g, '');
}

/** The table's own column that a name in a file stands for. */
export function knownColumn(table: TableName, name: string): string | undefined {
  const { columns, aliases = {} } = FORMS[table];
  const matches = (candidate: string): boolean => foldName(candidate) === foldName(name);
  return columns.find(matches) ?? Object.entries(aliases).find(([alias]) => matches(alias))?.[1];
}

export function headerTest(table: TableName): HeaderTest {
  const example = FORMS[table].columns.slice(0, table === 'redirects' ? 2 : undefined).join(',');
  return { knows: (name) => name.length < 100 && knownColumn(table, name) !== undefined, example };
}
