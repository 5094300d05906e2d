import { randomBytes } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { type RawBuilder, sql } from 'kysely';
import type { Db } from '../../db/tables.js';
import type { Token, TokenIndex } from './server-engine.js';

const PAUSE_MS = 20;
const MOST_PAUSES = 50;

/** The FULLTEXT index of MySQL and MariaDB. Each entry starts with a token that no other has, and no word gives. */
export const fulltext: TokenIndex = {
  stored: (tokens) => `entry${randomBytes(6).toString('hex')} ${tokens.join(' ')}`,
  hasAll: match,
  relevance: match,
  untilComplete,
};

function match(tokens: readonly Token[]): RawBuilder<unknown> {
  const required = new Set(tokens.map(({ text, prefix }) => `+${text}${prefix ? '*' : ''}`));
  return sql`match (e.tokens) against (${[...required].join(' ')} in boolean mode)`;
}

/**
 * InnoDB keeps the words of new rows in a cache, and writes it to disk in the background. For a moment at the end of
 * that, a query finds those words in neither place. The moment is over when the newest entry can be found.
 */
async function untilComplete(db: Db): Promise<void> {
  const entries = sql`${sql.table('search_entries')} as e`;
  const firstToken = sql<{ text: string | null }>`select substring_index(left(e.tokens, 100), ' ', 1) as text
    from ${entries} order by e.id desc limit 1`;
  for (let pauses = 0; pauses < MOST_PAUSES; pauses++) {
    const text = (await firstToken.execute(db)).rows[0]?.text;
    if (!text) return;
    const found = await sql`select e.id from ${entries} where ${match([{ text, prefix: false }])} limit 1`.execute(db);
    if (found.rows.length > 0) return;
    await sleep(PAUSE_MS);
  }
}
