import { lineageBelow } from '../content/lineage.js';
import type { Snapshot } from '../content/snapshot.js';
import type { Queries } from '../db/queries.js';
import type { Findings } from './findings.js';

/** Reports rows that belong to nothing. Our own writes refuse them; plain SQL and adopted databases do not. */
export async function reportStrayRows({ queries, languages }: Snapshot, findings: Findings): Promise<void> {
  const { db, schema } = queries;
  const unplaced = await db
    .selectFrom('pages as p')
    .leftJoin('structure as s', 's.internalId', 'p.internalId')
    .select(['p.pageId', 'p.internalId'])
    .where('s.internalId', 'is', null)
    .execute();
  for (const { pageId, internalId } of unplaced) {
    const message = `"${pageId}" is never served: structure has no row with its internalId ${internalId}.`;
    findings.add({ severity: 'error', code: 'orphan', message });
  }

  for (const { lang } of await db.selectFrom('pages').select('lang').distinct().execute()) {
    if (languages.find(String(lang))) continue;
    const message = `The pages in "${lang}" are never served: the table lang has no such language.`;
    findings.add({ severity: 'error', code: 'orphan', message });
  }

  const pageIds = db.selectFrom('pages as p').select('p.internalId').where('p.internalId', 'is not', null);
  const folders = await parentIds(queries);
  for (const table of ['structure', 'values', 'loops'] as const) {
    if (!schema.has(table, 'internalId')) continue;
    const unowned = db.selectFrom(table).select('internalId').where('internalId', 'is not', null).except(pageIds);
    for (const { internalId } of await unowned.execute()) {
      if (table === 'structure' && folders.has(internalId)) continue;
      const message = `The table ${table} has rows for internalId ${internalId}, which no page has.`;
      findings.add({ severity: 'warning', code: 'orphan', message });
    }
  }
}

/** The ids of the places in the tree that have others under them. Such a place needs no page. */
async function parentIds({ db, schema }: Queries): Promise<Set<unknown>> {
  if (!schema.has('structure', 'lineage', 'rank')) return new Set();
  const places = await db.selectFrom('structure').select(['internalId', 'lineage', 'rank']).execute();
  const lineages = new Set(places.map(({ lineage }) => lineage));
  return new Set(places.filter((place) => lineages.has(lineageBelow(place))).map(({ internalId }) => internalId));
}
