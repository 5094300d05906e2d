import { findNode, nodesAbove } from '../../../content/tree/nodes.js';
import { countAt } from '../../../content/tree/outline.js';
import { PER_PAGE } from '../../requests/paging.js';
import type { Guest } from '../../requests/visit.js';

/** Returns the URL of the tree screen that now shows this page. */
export async function treeUrl({ urls, snapshot }: Guest, internalId: number, done?: string): Promise<string> {
  const { db } = snapshot.queries;
  const { lineage = '', rank } = (await findNode(db, internalId)) ?? {};
  const under = (await nodesAbove(db, lineage)).at(-1)?.internalId;
  const p = Math.floor((await countAt(db, lineage, rank ?? 0)) / PER_PAGE) + 1;
  return `${urls.to('', { under, p: p > 1 ? p : undefined, done })}#page-${internalId}`;
}
