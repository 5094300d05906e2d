import { type RawBuilder, sql } from 'kysely';
import type { Token, TokenIndex } from './server-engine.js';

/** MySQL and MariaDB. */
export const fulltext: TokenIndex = { stored: (tokens) => tokens.join(' '), hasAll: match, relevance: match };

function match(tokens: readonly Token[]): RawBuilder<unknown> {
  const required = new Set(tokens.map(({ text, prefix }) => `+${text}${prefix ? '*' : ''}`));
  return sql`match (e.tokens) against (${[...required].join(' ')} in boolean mode)`;
}
