import { type Kysely, type RawBuilder, sql } from 'kysely';
import { published } from '../content/visibility.js';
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
  // SQLite keeps the order of a cross join, and so never walks all pages.
  const join = sql.raw(schema.dialect === 'sqlite' ? 'cross join' : 'join');
  return sql`${join} ${sql.table('pages')} as p on ${samePage('p', alias)} and ${published(schema)}
    ${join} ${sql.table('structure')} as s on ${sql.ref('s.internalId')} = ${sql.ref('p.internalId')}`;
}
