import type { Edit, RowChange } from '../writing/edit.js';
import { basesAt } from './addresses.js';
import { inSteps } from './in-steps.js';
import { branchesOf, nodesAbove, type TreeNode } from './nodes.js';
import { PAGE_TABLES, type RemovedPage } from './removed-page.js';

/** Deletes a page and its descendants in every language, with their values, loops and redirects. */
export async function removeBranch(
  edit: Edit,
  root: TreeNode,
): Promise<{ removed: RemovedPage[]; changes: RowChange[] }> {
  const { db } = edit.queries;
  const origin = {
    parentId: (await nodesAbove(db, root.lineage)).at(-1)?.internalId,
    bases: [...(await basesAt(db, root.lineage))],
  };
  const removed = new Map<unknown, RemovedPage>();
  for (const { internalId, lineage, rank } of await branchesOf(db, [root])) {
    const rows = { structure: [], pages: [], values: [], loops: [], redirects: [] };
    removed.set(internalId, { node: { internalId, lineage, rank }, rows, ...(removed.size === 0 && { origin }) });
  }

  const ids = [...removed.values()].map(({ node }) => node.internalId);
  const changes: RowChange[][] = [];
  for (const table of PAGE_TABLES) {
    const removeRows = async (batch: number[]): Promise<RowChange[]> => {
      const rows = await db.selectFrom(table).selectAll().where('internalId', 'in', batch).execute();
      for (const row of rows) removed.get(row.internalId)?.rows[table].push(row);
      return edit.remove(table, rows);
    };
    changes.push(await inSteps(ids, removeRows));
  }
  return { removed: [...removed.values()], changes: changes.flat() };
}
