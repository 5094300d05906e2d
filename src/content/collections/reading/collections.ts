import type { CollectionConfig } from '../../../config/collections-config.js';
import { INTERNAL_ID } from '../../internal-id.js';
import { lineageBelow } from '../../lineage.js';
import type { MaybePromise } from '../../maybe-promise.js';
import { foldPath, tidyPath } from '../../page-id.js';
import { hasNumber } from '../../reading/number-column.js';
import type { Snapshot } from '../../snapshot.js';

/** An entry of the config key `collections`, with the place of its section in the tree. */
export interface Collection extends CollectionConfig {
  readonly name: string;
  /** The internalId of the page that `under` names. */
  readonly sectionId: number;
  /** The lineage of the section's children. */
  readonly lineage: string;
}

/** The collections whose section exists, published or not. A site without collections sends no query. */
export function collectionsOf(snapshot: Snapshot): MaybePromise<readonly Collection[]> {
  const configs = Object.entries(snapshot.config.collections);
  if (configs.length === 0 || !snapshot.queries.schema.has('structure', 'lineage', 'rank')) return [];
  return snapshot.memo.get(['collections'], async () =>
    (await Promise.all(configs.map(([name, config]) => locate(snapshot, name, config)))).flat(),
  );
}

async function locate(snapshot: Snapshot, name: string, config: CollectionConfig): Promise<Collection[]> {
  const { db, schema } = snapshot.queries;
  const sectionId = await idOf(snapshot, String(config.under));
  if (sectionId === undefined) return [];
  const place = await db
    .selectFrom('structure as s')
    .select(['s.lineage', 's.rank'])
    .where(hasNumber(schema, 'structure', 'internalId', [sectionId]))
    .executeTakeFirst();
  if (!place || place.rank === null) return [];
  const lineage = lineageBelow({ lineage: String(place.lineage ?? ''), rank: Number(place.rank) });
  return [{ ...config, name, sectionId, lineage }];
}

/** A former pageId counts too, so that renaming a section in the editor does not empty its collection. */
async function idOf({ queries: { db, schema } }: Snapshot, under: string): Promise<number | undefined> {
  if (INTERNAL_ID.test(under)) return Number(under);
  const pages = db.selectFrom('pages').select('internalId');
  let found = await pages.where('pageId', 'in', [under, tidyPath(under)]).executeTakeFirst();
  if (!found && schema.has('redirects', 'path', 'internalId')) {
    found = await db
      .selectFrom('redirects')
      .select('internalId')
      .where('path', '=', foldPath(under))
      .executeTakeFirst();
  }
  return found && Number(found.internalId);
}
