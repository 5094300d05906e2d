import type { Generated, Kysely } from 'kysely';

/** A value from any database. Dates, decimals and huge integers come as text. */
export type Value = string | number | null;
export type Row = Record<string, Value>;

/** The tables by their names without the prefix. `lang` and `pages` may have more columns, an adopted one fewer. */
export interface Tables {
  lang: { lang: string; collation: string | null; fallback: string | null };
  structure: {
    internalId: number;
    template: string;
    lastmod: string | null;
    changefreq: string | null;
    priority: number | null;
    lineage: string;
    rank: number;
  };
  pages: {
    pageId: string;
    lang: string;
    internalId: number;
    draft: number;
    bodyFormat: string | null;
    title: string | null;
    body: string | null;
  };
  values: { lang: string; internalId: number | null; param: string; value: string | null };
  loops: {
    lang: string;
    internalId: number | null;
    loopName: string;
    lineage: string;
    rank: number;
    param: string;
    value: string | null;
  };
  redirects: { path: string; lang: string; internalId: number };
  page_files: { name: string; internalId: number; former: number };
  change_log: { id: Generated<number>; nonce: Generated<number>; tags: string };
  pagelookup_migrations: { name: string };
}

/** The tables that pages are made from. */
export const CONTENT_TABLES = ['lang', 'structure', 'pages', 'values', 'loops', 'redirects', 'page_files'] as const;

/** Queries name tables and columns as `Tables` does. An alias for a table is a single letter. */
export type Db = Kysely<Tables>;

/** The columns whose spelling differs between databases, as our code spells them. */
export const KNOWN_COLUMNS: readonly string[] = [
  ...['lang', 'collation', 'fallback'],
  ...['internalId', 'template', 'lastmod', 'changefreq', 'priority', 'lineage', 'rank'],
  ...['pageId', 'draft', 'bodyFormat', 'title', 'body'],
  ...['param', 'value', 'loopName'],
];
