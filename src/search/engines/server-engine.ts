import { type RawBuilder, sql } from 'kysely';
import { insertRows } from '../../content/writing/stored-rows.js';
import type { Queries } from '../../db/queries.js';
import { type Phrase, spaced } from '../parse-query.js';
import { withSearchTables } from '../search-tables.js';
import { WordFolder } from '../text/word-folder.js';
import { type IndexWriter, MOST_WEIGHED, type SearchEngine } from './search-engine.js';
import { isCutShort, tokenOf, tokensOf } from './tokens.js';

export interface Token {
  readonly text: string;
  readonly prefix: boolean;
}

/** How a server indexes the column `tokens` of entries `e`. */
export interface TokenIndex {
  stored(tokens: readonly string[]): string;
  hasAll(tokens: readonly Token[]): RawBuilder<unknown>;
  relevance(tokens: readonly Token[]): RawBuilder<unknown>;
}

/**
 * PostgreSQL and MySQL: the full-text index finds the pages that have all words, and LIKE checks their order.
 * Their own phrase search would miss: a tsvector forgets the positions in a long text.
 */
export function serverEngine(index: TokenIndex): SearchEngine {
  return {
    writer: (queries) => writer(queries, index),

    async find({ db }, { wanted, unwanted }, { joins, where }, { offset, limit }) {
      const tokens = wanted.flatMap(({ words, prefix }) =>
        words.map((word, at) => ({ text: tokenOf(word), prefix: prefix && at === words.length - 1 })),
      );
      const unsettled = wanted.filter(({ words }) => words.length > 1 || words.some(isCutShort));
      const conditions = [
        index.hasAll(tokens),
        ...unsettled.map((phrase) => holds('words', phrase)),
        ...unwanted.map((phrase) => sql`not ${holds('words', phrase)}`),
        where,
      ];
      const matching = sql`from ${sql.table('search_entries')} as e ${joins} where ${sql.join(conditions, sql` and `)}`;
      const total = (await sql<{ n: number }>`select count(*) as n ${matching}`.execute(db)).rows[0]?.n ?? 0;
      if (offset >= total) return { total, ids: [] };

      const inTitle = wanted.map((phrase) => holds('heading', phrase));
      const order = [
        sql`(${sql.join(inTitle, sql` and `)}) desc`,
        sql`(${sql.join(inTitle, sql` or `)}) desc`,
        total > MOST_WEIGHED
          ? sql`e.id desc`
          : sql`${index.relevance(tokens)} desc, ${sql.ref('e.internalId')}, e.lang`,
      ];
      const page = sql<{
        id: number;
      }>`select e.id ${matching} order by ${sql.join(order)} limit ${limit} offset ${offset}`;
      return { total, ids: (await page.execute(db)).rows.map(({ id }) => id) };
    },
  };
}

function holds(column: 'heading' | 'words', phrase: Phrase): RawBuilder<unknown> {
  return sql`(${sql.id('e', column)} like ${`%${spaced(phrase)}%`})`;
}

function writer({ db }: Queries, index: TokenIndex): IndexWriter {
  const folder = new WordFolder();
  return {
    async remove(ids) {
      if (ids.length > 0) await withSearchTables(db).deleteFrom('search_entries').where('id', 'in', ids).execute();
    },
    add(entries) {
      const rows = entries.map(({ title, rest, ...entry }) => {
        const heading = folder.fold(title);
        // Two spaces meet here, so no phrase runs from the title into the rest.
        const words = heading + folder.fold(rest);
        return { ...entry, heading, words, tokens: index.stored(tokensOf(words.match(/[^ ]+/g) ?? [])) };
      });
      return insertRows(db, 'search_entries', rows);
    },
    finish: async () => undefined,
  };
}
