import { type RawBuilder, type SqlBool, sql } from 'kysely';
import { asText } from '../db/as-text.js';
import type { Schema } from '../db/schema.js';
import type { Schedule } from './scheduling/schedule.js';

/** The condition that visitors may see the page `p`. With a snapshot's schema, the page must be within its span too. */
export function published(schema: Schema): RawBuilder<SqlBool> {
  return schema.pageFilter ? sql`(${publishable(schema)} and ${schema.pageFilter})` : publishable(schema);
}

/** The condition that the page `p` is no draft and has a URL, which the Perl module's table does not require. */
export function publishable(schema: Schema): RawBuilder<SqlBool> {
  return sql`(${sql.ref('p.pageId')} is not null and ${noDraft(schema)})`;
}

/** The condition that `now` is within the span of the page `p`: from its `publishAt` until just before `unpublishAt`. */
export function withinSpan(schedule: Schedule, now: number): RawBuilder<SqlBool> {
  const hasBegun = sql`(not ${schedule.isSet('publishAt')} or ${schedule.hasPassed('publishAt', now)})`;
  return sql`(${hasBegun} and not ${schedule.hasPassed('unpublishAt', now)})`;
}

/** The condition that the structure row `s` belongs in menus and the sitemap. */
export function listed(schema: Schema): RawBuilder<SqlBool> {
  return schema.has('structure', 'priority') ? sql`${sql.ref('s.priority')} is not null` : sql`1 = 1`;
}

function noDraft(schema: Schema): RawBuilder<SqlBool> {
  const column = schema.column('pages', 'draft');
  if (!column) return sql`1 = 1`;
  const draft = sql.ref('p.draft');
  if (/int/.test(column.type)) return sql`coalesce(${draft}, 0) = 0`;
  // An adopted table may keep it as a boolean or as text.
  return sql`lower(coalesce(${asText(schema, draft)}, '')) in ('', '0', 'f', 'false', 'n', 'no')`;
}
