import { type RawBuilder, sql } from 'kysely';
import { insertRows } from '../../content/writing/stored-rows.js';
import type { Queries } from '../../db/queries.js';
import type { Db } from '../../db/tables.js';
import { type Phrase, spaced } from '../parse-query.js';
import { withSearchTables } from '../search-tables.js';
import { WordFolder } from '../text/word-folder.js';
import { type IndexWriter, MOST_WEIGHED, type SearchEngine } from './search-engine.js';
import { isCutShort, tokenOf, tokensOf } from './tokens.js';

export interface Token {
  readonly text: string;
  readonly prefix: boolean;
}

/** A server's full-text index on `search_entries.tokens`. Queries give that table the alias `e`. */
export interface TokenIndex {
  stored(tokens: readonly string[]): string;
  hasAll(tokens: readonly Token[]): RawBuilder<unknown>;
  relevance(tokens: readonly Token[]): RawBuilder<unknown>;
  /** For an index that overlooks entries at certain moments: waits until such a moment is over. */
  untilComplete?(db: Db): Promise<void>;
}

const MOST_TRIES = 3;

/**
 * Search on PostgreSQL and MySQL. The full-text index finds the pages that have all the words, and LIKE checks their
 * order. The servers' own phrase search would miss pages, because a tsvector forgets the positions in a long text.
 */
export function serverEngine(index: TokenIndex): SearchEngine {
  return {
    writer: (queries) => writer(queries, index),

    async find({ db }, { wanted, unwanted }, { joins, where }, { offset, limit }) {
      const tokens = wanted.flatMap(({ words, prefix }) =>
        words.map((word, at) => ({ text: tokenOf(word), prefix: prefix && at === words.length - 1 })),
      );
      const needingLike = wanted.filter(({ words }) => words.length > 1 || words.some(isCutShort));
      const conditions = [
        index.hasAll(tokens),
        ...needingLike.map((phrase) => holds('words', phrase)),
        ...unwanted.map((phrase) => sql`not ${holds('words', phrase)}`),
        where,
      ];
      const matching = sql`from ${sql.table('search_entries')} as e ${joins} where ${sql.join(conditions, sql` and `)}`;
      const inTitle = wanted.map((phrase) => holds('heading', phrase));
      const byTitle = sql`(${sql.join(inTitle, sql` and `)}) desc, (${sql.join(inTitle, sql` or `)}) desc`;
      const byRelevance = sql`${index.relevance(tokens)} desc, ${sql.ref('e.internalId')}, e.lang`;

      for (let tries = 1; ; tries++) {
        const total = (await sql<{ n: number }>`select count(*) as n ${matching}`.execute(db)).rows[0]?.n ?? 0;
        if (offset >= total && !index.untilComplete) return { total, ids: [] };

        // The index is complete between the two queries, so one of them is right. If they count the same, both are.
        await index.untilComplete?.(db);
        const recount = index.untilComplete ? sql`count(*) over ()` : sql.lit(total);
        const order = sql`${byTitle}, ${total > MOST_WEIGHED ? sql`e.id desc` : byRelevance}`;
        const { rows } = await sql<{ id: number; n: number }>`select e.id, ${recount} as n ${matching}
          order by ${order} limit ${limit} offset ${Math.min(offset, Number.MAX_SAFE_INTEGER)}`.execute(db);
        const agree = rows[0] ? rows[0].n === total : offset >= total;
        if (agree || tries === MOST_TRIES) return { total, ids: rows.map(({ id }) => id) };
      }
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
