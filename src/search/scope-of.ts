import { type RawBuilder, sql } from 'kysely';
import { tidyPath } from '../content/page-id.js';
import type { Schema } from '../db/schema.js';
import type { Scope } from './engines/search-engine.js';
import type { Filters, Narrowing } from './search-config.js';
import { joinLivePages } from './search-tables.js';

export interface Bounds extends Pick<Narrowing, 'under' | 'notUnder'> {
  readonly langs: readonly string[];
  /** The internalIds of the not-found pages. */
  readonly notFound: readonly number[];
  /** A page must pass every one of these filters. */
  readonly filters: readonly Filters[];
  /** Whether the index is up to date, with nothing queued. */
  readonly current: boolean;
}

type Condition = RawBuilder<unknown>;

export function scopeOf(schema: Schema, { langs, notFound, filters, under, notUnder = [], current }: Bounds): Scope {
  const onPages = [
    ...filters.flatMap(Object.entries).map(([name, values]) => hasValue(schema, name, [values].flat())),
    ...(under ? [any(under.map(isUnder))] : []),
    ...notUnder.map((pageId) => sql`not ${isUnder(pageId)}`),
  ];
  const onEntries = [
    any(langs.map((lang) => sql`e.lang = ${lang}`)),
    sql`${sql.ref('e.internalId')} not in (${sql.join(notFound)})`,
  ];
  // On SQLite no write escapes the triggers, so an index with nothing queued holds just the live and the scheduled pages.
  const trusted = current && schema.dialect === 'sqlite' && !schema.pageFilter && onPages.length === 0;
  return {
    joins: trusted ? sql`` : joinLivePages(schema, 'e'),
    where: sql.join([...onEntries, ...onPages], sql` and `),
  };
}

/** No page has a value in a column that the table lacks. */
function hasValue(schema: Schema, name: string, values: readonly (string | number)[]): Condition {
  const column = schema.column('pages', name);
  return any(column ? values.map((value) => sql`${sql.id('p', column.name)} = ${String(value)}`) : []);
}

function isUnder(path: string): Condition {
  const [pageId, column] = [tidyPath(path), sql.ref('p.pageId')];
  if (pageId === '') return sql`(1 = 1)`;
  return sql`(${column} = ${pageId} or substr(${column}, 1, ${sql.lit([...pageId].length + 1)}) = ${`${pageId}/`})`;
}

function any(conditions: readonly Condition[]): Condition {
  return conditions.length > 0 ? sql`(${sql.join(conditions, sql` or `)})` : sql`(1 = 0)`;
}
