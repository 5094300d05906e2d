import { type RawBuilder, sql } from 'kysely';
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
  const text = (date: RawBuilder<Value>): RawBuilder<Value> =>
    schema.dialect === 'mysql' ? sql`concat(${date})` : sql`cast(${date} as text)`;
  return sql`coalesce(nullif(${text(sql.ref('p.lastmod'))}, ''), ${text(shared)})`;
}
