import { type RawBuilder, type SqlBool, sql } from 'kysely';
import type { Schema } from '../db/schema.js';

/** Pages `p` that are no drafts and have a URL, which the Perl module's table does not require. */
export function published(schema: Schema): RawBuilder<SqlBool> {
  return sql`(${sql.ref('p.pageId')} is not null and ${noDraft(schema)})`;
}

function noDraft(schema: Schema): RawBuilder<SqlBool> {
  const column = schema.column('pages', 'draft');
  if (!column) return sql`1 = 1`;
  const draft = sql.ref('p.draft');
  if (/int/.test(column.type)) return sql`coalesce(${draft}, 0) = 0`;
  // An adopted table may keep it as a boolean or as text.
  const text = schema.dialect === 'mysql' ? sql`concat(${draft})` : sql`cast(${draft} as text)`;
  return sql`lower(coalesce(${text}, '')) in ('', '0', 'f', 'false', 'n', 'no')`;
}

/** Structure rows `s` that belong in menus and the sitemap. */
export function listed(schema: Schema): RawBuilder<SqlBool> {
  return schema.has('structure', 'priority') ? sql`${sql.ref('s.priority')} is not null` : sql`1 = 1`;
}
