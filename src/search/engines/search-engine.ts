import type { RawBuilder } from 'kysely';
import type { Queries } from '../../db/queries.js';
import type { Query } from '../parse-query.js';
import type { EntryKey } from '../search-tables.js';

/** Ranking a match by relevance costs many times more than finding it, so more matches than this are not ranked. */
export const MOST_WEIGHED = 2000;

/** A page as the index takes it in. */
export interface Entry extends EntryKey {
  readonly id: number;
  readonly title: string;
  readonly rest: string;
  readonly digest: string | null;
}

/** SQL that limits which entries may be found. The table of entries has the alias `e`. */
export interface Scope {
  readonly joins: RawBuilder<unknown>;
  readonly where: RawBuilder<unknown>;
}

export interface Window {
  readonly offset: number;
  readonly limit: number;
}

/** Fills the index inside one transaction. */
export interface IndexWriter {
  remove(ids: readonly number[]): Promise<void>;
  add(entries: readonly Entry[]): Promise<void>;
  finish(): Promise<void>;
}

/** A database's own full-text engine. */
export interface SearchEngine {
  writer(queries: Queries): IndexWriter;
  /** Pages with all of the query in their title come first, then those with some of it, each by relevance. */
  find(queries: Queries, query: Query, scope: Scope, window: Window): Promise<{ total: number; ids: number[] }>;
}
