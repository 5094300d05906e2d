import { setImmediate as nextTurn } from 'node:timers/promises';
import { sortField } from '../../../config/collections-config.js';
import type { Language } from '../../languages/language.js';
import type { MaybePromise } from '../../maybe-promise.js';
import type { Snapshot } from '../../snapshot.js';
import { type Sortable, type Sorted, sortItems } from '../sort-items.js';
import { groupByTerm, type Term } from '../terms.js';
import type { Collection } from './collections.js';
import { itemRows } from './item-rows.js';
import { typedTerms } from './typed-terms.js';

/** These are small enough that one query and the work on its rows never hold up other requests. */
const IDS_PER_QUERY = 500;
const PLACES_PER_QUERY = 5000;

/** The order and the terms of a collection's published items in one language. It holds their ids, and no rows. */
export interface Listing extends Sorted {
  /** For each field of `groupBy`, its terms by `termKey`. */
  readonly terms: ReadonlyMap<string, ReadonlyMap<string, Term>>;
}

/** The listing is made once for each snapshot. After that, any screen is a slice of it and one query by id. */
export function listingOf(snapshot: Snapshot, collection: Collection, language: Language): MaybePromise<Listing> {
  const key = ['listing', collection.name, collection.sort, language];
  return snapshot.memo.get(key, () => readListing(snapshot, collection, language), bytesOfListing);
}

async function readListing(snapshot: Snapshot, collection: Collection, language: Language): Promise<Listing> {
  const field = sortField(collection).toLowerCase();
  const descendants = await descendantIds(snapshot, collection.lineage);
  const items: Sortable[] = [];
  const typed = new Map(collection.groupBy.map((group) => [group, new Map<number, string[]>()]));
  for (let start = 0; start < descendants.length; start += IDS_PER_QUERY) {
    if (start > 0) await nextTurn();
    const batch = descendants.slice(start, start + IDS_PER_QUERY);
    for (const { internalId, pageId, fields } of await itemRows(snapshot, language, batch, [field])) {
      items.push({ internalId, pageId, text: String(fields.get(field) ?? '').trim() });
    }
    for (const [group, byId] of typed) {
      for (const [id, texts] of await typedTerms(snapshot, language, batch, group)) byId.set(id, texts);
    }
  }
  const sorted = await sortItems(items, language, collection.sort.startsWith('-'), snapshot.config.timeZone);
  const terms = new Map<string, Map<string, Term>>();
  for (const [group, byId] of typed) terms.set(group, await groupByTerm(group, language, sorted.ids, byId));
  return { ...sorted, terms };
}

async function descendantIds({ queries: { db, schema } }: Snapshot, lineage: string): Promise<number[]> {
  const all = db
    .selectFrom('structure')
    .select('internalId')
    .where((where) =>
      // SQLite uses no index for LIKE, so it gets a range: "-" sorts after "," and before every digit. On a server,
      // that range would depend on the collation of an adopted table.
      schema.dialect === 'sqlite'
        ? where.between('lineage', lineage, `${lineage}-`)
        : where('lineage', '=', lineage).or('lineage', 'like', `${lineage},%`),
    )
    .orderBy('lineage')
    .orderBy('rank')
    .orderBy('internalId')
    .limit(PLACES_PER_QUERY);
  const ids = new Set<number>();
  for (let offset = 0; ; offset += PLACES_PER_QUERY) {
    const rows = await all.offset(offset).execute();
    for (const { internalId } of rows) ids.add(Number(internalId));
    if (rows.length < PLACES_PER_QUERY) return [...ids];
    await nextTurn();
  }
}

function bytesOfListing({ ids, doubtful, terms }: Listing): number {
  let bytes = 8 * (ids.length + doubtful.length);
  for (const byKey of terms.values()) {
    for (const term of byKey.values()) bytes += 150 + 4 * term.name.length + 8 * term.ids.length;
  }
  return bytes;
}
