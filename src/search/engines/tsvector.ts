import { type RawBuilder, sql } from 'kysely';
import type { Token, TokenIndex } from './server-engine.js';

/** The highest position that a tsvector can hold. */
const POSITIONS = 16_383;

/** PostgreSQL's full-text index. Vectors and queries are given as literals, so no text search configuration applies. */
export const tsvector: TokenIndex = {
  stored: (tokens) => tokens.map((token, at) => `${token}:${(at % POSITIONS) + 1}`).join(' '),
  // The subquery hides the words from the planner. For a common word it would skip the index and read every vector.
  hasAll: (tokens) => sql`e.tokens @@ (select ${tsquery(tokens, ' & ')})`,
  // With "&", ts_rank would weigh the distance between words, but our positions only say how often a word occurs.
  relevance: (tokens) => sql`ts_rank(e.tokens, ${tsquery(tokens, ' | ')}, 1)`,
};

function tsquery(tokens: readonly Token[], operator: string): RawBuilder<unknown> {
  return sql`${tokens.map(({ text, prefix }) => (prefix ? `${text}:*` : text)).join(operator)}::tsquery`;
}
