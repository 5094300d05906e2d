import type { Row } from '../../db/tables.js';
import type { Edit, RowChange } from '../writing/edit.js';
import { ContentError, fault } from '../writing/fault.js';
import { keyOf } from '../writing/keys.js';
import { addressOf, basesAt } from './addresses.js';
import { inSteps, putInSteps } from './in-steps.js';
import { relocate } from './lineages.js';
import { findNode, lineageUnder, nextRank } from './nodes.js';
import { PAGE_TABLES, type RemovedPage } from './removed-page.js';
import { followBases } from './renames.js';

/**
 * Undoes `removeBranch`. The branch returns to its parent, wherever that is now, or else to the top level.
 * It gets its old rank if that is free, and comes last if not.
 */
export async function restoreBranch(edit: Edit, removed: readonly RemovedPage[]): Promise<RowChange[]> {
  const { db, schema } = edit.queries;
  const [root] = removed;
  if (!root?.origin) return [];
  const branch = removed.map(({ node }) => node);
  const [living] = await inSteps(branch, async (batch) => [...(await edit.get('structure', batch)).values()]);
  if (living) {
    throw new ContentError([fault('structure', living, 'internalId', 'A page with this id exists again.')]);
  }

  const { parentId, bases } = root.origin;
  const lineage = lineageUnder(parentId === undefined ? undefined : await findNode(db, parentId));
  const { internalId, rank: old } = root.node;
  const siblings = db.selectFrom('structure').select('rank').where('lineage', '=', lineage);
  const free = old !== null && !(await siblings.where('rank', '=', old).executeTakeFirst());
  const place = { lineage, rank: free ? old : await nextRank(db, lineage) };

  const addresses = removed.flatMap(({ rows }) => rows.pages.map(addressOf));
  const updates: Record<string, readonly Row[]> = {
    structure: relocate(branch, new Map([[internalId, place]])),
    pages: followBases(branch, addresses, { from: new Map(bases), to: await basesAt(db, lineage) }),
  };

  const changes: RowChange[][] = [];
  for (const table of PAGE_TABLES) {
    const updated = new Map(updates[table]?.map((row) => [keyOf(table, row), row]));
    const restored = (row: Row): Row => ({
      ...Object.fromEntries(Object.entries(row).filter(([column]) => schema.has(table, column))),
      ...updated.get(keyOf(table, row)),
    });
    changes.push(await putInSteps(edit, table, removed.flatMap(({ rows }) => rows[table]).map(restored)));
  }
  return changes.flat();
}
