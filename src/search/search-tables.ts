import { type Kysely, type RawBuilder, sql } from 'kysely';
import { hasNumber } from '../content/reading/number-column.js';
import { publishable, published } from '../content/visibility.js';
import type { Schema } from '../db/schema.js';
import type { Db, Tables } from '../db/tables.js';

export interface EntryKey {
  readonly lang: string;
  readonly internalId: number;
}

export type SearchTables = {
  /** Pages that have changed since they were indexed. A page may be in it more than once. */
  search_queue: EntryKey & { id: number };
  /** One row for each live page. On SQLite its text is in `search_words`, under the same id. */
  search_entries: EntryKey & { id: number };
  search_recipe: { id: number; recipe: string };
};

export function withSearchTables(db: Db): Kysely<Tables & SearchTables> {
  return db.withTables<SearchTables>();
}

export function samePage(alias: string, other: string): RawBuilder<unknown> {
  const equal = (column: string): RawBuilder<unknown> => sql`${sql.id(alias, column)} = ${sql.id(other, column)}`;
  return sql`${equal('internalId')} and ${equal('lang')}`;
}

/** Joins rows of the queue or the index to their published pages `p` and their structure rows `s`. */
export function joinLivePages(schema: Schema, alias: 'q' | 'e'): RawBuilder<unknown> {
  const [pages, structure] = [sql`${sql.table('pages')} as p`, sql`${sql.table('structure')} as s`];
  const sameId = hasNumber(schema, 'pages', 'internalId', [sql.id(alias, 'internalId')]);
  // A scheduled page is indexed ahead of its time, because no write will queue it when that time comes.
  const visible = alias === 'q' ? publishable(schema) : published(schema);
  const live = sql`${sameId} and p.lang = ${sql.id(alias, 'lang')} and ${visible}`;
  const placed = sql`${sql.ref('s.internalId')} = ${sql.ref('p.internalId')}`;
  // Each database has its own way to fix the order of a join. Otherwise its planner might start by reading all pages.
  if (schema.dialect === 'postgres') {
    return sql`cross join lateral (select * from ${pages} where ${live} offset 0) as p join ${structure} on ${placed}`;
  }
  const join = sql.raw(schema.dialect === 'sqlite' ? 'cross join' : 'straight_join');
  return sql`${join} ${pages} on ${live} ${join} ${structure} on ${placed}`;
}
