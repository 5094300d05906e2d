import { type RawBuilder, sql } from 'kysely';
import type { Token, TokenIndex } from './server-engine.js';

const POSITIONS = 16_383;

/** PostgreSQL. Vectors and queries are written out, so no text search configuration has a say. */
export const tsvector: TokenIndex = {
  stored: (tokens) => tokens.map((token, at) => `${token}:${(at % POSITIONS) + 1}`).join(' '),
  // Shown a common word, the planner would read every vector, whose size it leaves out of its sums.
  hasAll: (tokens) => sql`e.tokens @@ (select ${tsquery(tokens, ' & ')})`,
  // With "&" it would weigh the distance between positions, which here only count a word.
  relevance: (tokens) => sql`ts_rank(e.tokens, ${tsquery(tokens, ' | ')}, 1)`,
};

function tsquery(tokens: readonly Token[], operator: string): RawBuilder<unknown> {
  return sql`${tokens.map(({ text, prefix }) => (prefix ? `${text}:*` : text)).join(operator)}::tsquery`;
}
