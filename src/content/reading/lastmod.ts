import { type RawBuilder, sql } from 'kysely';
import { asText } from '../../db/as-text.js';
import type { Schema } from '../../db/schema.js';
import type { Value } from '../../db/tables.js';

/** Whether a language of a page can have a `lastmod` of its own. In an adopted table that column is just a field. */
export function hasOwnLastmod(schema: Schema): boolean {
  return schema.origin === 'ours' && schema.has('pages', 'lastmod');
}

/** When the page `p` last changed: its own date if it has one, else that of its structure row `s`. */
export function lastmodOf(schema: Schema): RawBuilder<Value> {
  const shared = schema.has('structure', 'lastmod') ? sql.ref<Value>('s.lastmod') : sql<Value>`null`;
  if (!hasOwnLastmod(schema)) return shared;
  return sql`coalesce(nullif(${asText(schema, sql.ref('p.lastmod'))}, ''), ${asText(schema, shared)})`;
}
