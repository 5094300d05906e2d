import { type RawBuilder, sql } from 'kysely';
import type { Schema } from '../../../db/schema.js';
import type { Row, Value } from '../../../db/tables.js';
import type { Language } from '../../languages/language.js';
import { lastmodOf } from '../../reading/lastmod.js';
import { hasNumber } from '../../reading/number-column.js';
import { livePagesByPlace } from '../../reading/pages.js';
import type { Snapshot } from '../../snapshot.js';
import type { ItemRow } from '../item-row.js';

/** The published pages among `ids`, in that order, in one query. A field is a column of `pages` or `structure`. */
export async function itemRows(
  { queries: { db, schema } }: Snapshot,
  language: Language,
  ids: readonly number[],
  fields: readonly string[],
): Promise<ItemRow[]> {
  if (ids.length === 0) return [];
  const names = new Set(fields.map((field) => field.toLowerCase()));
  if (names.has('body')) names.add('bodyformat');
  const columns = [...names].flatMap((field, index) => {
    const column = columnOf(schema, field);
    return column ? { field, column, alias: `field${index}` } : [];
  });
  const rows = await livePagesByPlace(db, schema)
    .select(['p.internalId', 'p.pageId', ...columns.map(({ column, alias }) => column.as(alias))])
    .where(hasNumber(schema, 'structure', 'internalId', ids))
    .where('p.lang', '=', language.lang)
    .$castTo<Row>()
    .execute();
  const byId = new Map(rows.map((row) => [Number(row.internalId), row]));
  return ids.flatMap((internalId) => {
    const row = byId.get(internalId);
    if (!row) return [];
    const values = new Map(columns.map(({ field, alias }) => [field, row[alias] ?? null]));
    return { internalId, pageId: String(row.pageId), fields: values };
  });
}

export function isItemField(schema: Schema, name: string): boolean {
  return schema.has('pages', name) || schema.has('structure', name);
}

function columnOf(schema: Schema, field: string): RawBuilder<Value> | undefined {
  const [own, shared] = [schema.column('pages', field), schema.column('structure', field)];
  if (field === 'lastmod' && (schema.origin === 'ours' || !own)) return lastmodOf(schema);
  if (own) return sql`${sql.id('p', own.name)}`;
  return shared && sql`${sql.id('s', shared.name)}`;
}
