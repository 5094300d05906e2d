import { batches, keyOf } from '../../content/writing/keys.js';
import type { Db, Row } from '../../db/tables.js';
import { LOCK_FILE } from '../lock/lock-text.js';
import type { Plan } from '../planning/planner.js';
import { placeOf, type SeedRow } from '../planning/seed-row.js';
import type { StoredSite } from '../planning/stored-site.js';
import type { Merge } from './merge.js';

/**
 * Reports files that bring the id of a page which was made in the database, and that share neither an address nor a
 * title with it. Merged, the two would become translations of each other.
 */
export async function reportIdClashes(plan: Plan, merge: Merge, stored: StoredSite, status404: number): Promise<void> {
  const isUnseeded = (internalId: number): boolean =>
    stored.structure.has(internalId) && !merge.memory.get('structure', keyOf('structure', { internalId }));
  const ids = [...plan.tree.keys()].filter((id) => isUnseeded(id) && id !== status404 && !plan.renumbered.has(id));
  const made = await pagesWith(merge.edit.queries.db, ids);
  if (made.size === 0) return;

  const strangers = new Map<number, SeedRow>();
  for await (const given of plan.rows('pages')) {
    const { row } = given;
    const id = Number(row.internalId);
    const isAlike = (page: Row): boolean =>
      page.pageId === row.pageId || (Boolean(row.title) && page.title === row.title);
    if (made.get(id)?.some(isAlike)) made.delete(id);
    else if (made.has(id) && !strangers.has(id)) strangers.set(id, given);
  }
  for (const [id, [page]] of made) {
    const [given, node] = [strangers.get(id), plan.tree.get(id)];
    if (!given || !node || !page) continue;
    const isStated = node.place.source === undefined || node.place.statesId;
    const cause = `The page "${given.row.pageId}" has the id ${id}, and so has "${page.pageId}", which was made in the database.`;
    const cure = isStated ? 'Give this one another id' : `Remove the lines with that id from ${LOCK_FILE}`;
    merge.conflict(placeOf(node.given, 'internalId'), `${cause} ${cure}. With --force, the two become one page.`);
  }
}

async function pagesWith(db: Db, ids: readonly number[]): Promise<Map<number, Row[]>> {
  const pages = new Map<number, Row[]>();
  for (const batch of batches(ids)) {
    const query = db.selectFrom('pages').select(['internalId', 'pageId', 'title']).where('internalId', 'in', batch);
    for (const row of await query.orderBy('lang').execute())
      pages.set(row.internalId, [...(pages.get(row.internalId) ?? []), row]);
  }
  return pages;
}
