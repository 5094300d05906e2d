import type { Language } from '../../languages/language.js';
import { hasNumber } from '../../reading/number-column.js';
import type { Snapshot } from '../../snapshot.js';
import { isItemField, itemRows } from './item-rows.js';

/** The terms that each of these pages gives for a field, as typed: the items of its list, or else its one text. */
export async function typedTerms(
  snapshot: Snapshot,
  language: Language,
  ids: readonly number[],
  field: string,
): Promise<Map<number, string[]>> {
  const terms = await listedTerms(snapshot, language, ids, field);
  if (!isItemField(snapshot.queries.schema, field)) return terms;
  for (const { internalId, fields } of await itemRows(snapshot, language, ids, [field])) {
    if (!terms.has(internalId)) terms.set(internalId, [String(fields.get(field.toLowerCase()) ?? '')]);
  }
  return terms;
}

async function listedTerms(
  { queries: { db, schema } }: Snapshot,
  { lang }: Language,
  ids: readonly number[],
  field: string,
): Promise<Map<number, string[]>> {
  const terms = new Map<number, string[]>();
  if (ids.length === 0 || !schema.has('loops', 'internalId', 'loopName', 'lineage', 'rank')) return terms;
  const rows = await db
    .selectFrom('loops as l')
    .select(['l.internalId', 'l.loopName', 'l.rank', 'l.value'])
    .where('l.lang', '=', lang)
    .where(hasNumber(schema, 'loops', 'internalId', ids))
    .where('l.lineage', '=', '')
    .where('l.param', '=', 'value')
    .execute();
  for (const { internalId, loopName, value } of rows.sort((a, b) => Number(a.rank) - Number(b.rank))) {
    if (loopName.toLowerCase() !== field.toLowerCase()) continue;
    const [id, text] = [Number(internalId), String(value ?? '')];
    terms.get(id)?.push(text) ?? terms.set(id, [text]);
  }
  return terms;
}
