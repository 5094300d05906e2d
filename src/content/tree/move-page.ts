import type { Db } from '../../db/tables.js';
import { isWithin, type Position } from '../lineage.js';
import type { Edit, RowChange } from '../writing/edit.js';
import { ContentError, fault } from '../writing/fault.js';
import { addressesOf, basesAt } from './addresses.js';
import { putInSteps } from './in-steps.js';
import { relocate } from './lineages.js';
import { branchesOf, lineagesUnder, lineageUnder, NODE_COLUMNS, nextRank, type TreeNode } from './nodes.js';
import { followBases } from './renames.js';

/** Where a page goes: before the page `before`, or else last under `parent`, or else last at the top level. */
export interface Destination {
  readonly before?: TreeNode | undefined;
  readonly parent?: TreeNode | undefined;
}

interface Move {
  readonly node: TreeNode;
  readonly to: Position;
}

/** Whether a lineage lies under this page. Moving the page there would make it its own descendant. */
export function liesWithin(lineage: string, node: TreeNode): boolean {
  return lineagesUnder([node]).some((below) => isWithin(lineage, below));
}

/** Moves a page with its descendants. Their pageIds follow the new parent's in every language. */
export async function movePage(edit: Edit, node: TreeNode, { before, parent }: Destination): Promise<RowChange[]> {
  const { db } = edit.queries;
  const lineage = before?.lineage ?? lineageUnder(parent);
  if (liesWithin(lineage, node)) {
    throw new ContentError([fault('structure', node, 'lineage', 'A page cannot be moved under itself.')]);
  }
  const rank = before?.rank ?? (await nextRank(db, lineage));
  const stays = lineage === node.lineage && node.rank !== null && (node.rank === rank || node.rank === rank - 1);
  if (stays) return [];

  const branch = await branchesOf(db, [node]);
  const bases = { from: await basesAt(db, node.lineage), to: await basesAt(db, lineage) };
  const addresses = followBases(branch, await addressesOf(db, branch), bases);
  const placed = await apply(edit, await makeRoom(db, node, { lineage, rank }));
  return placed.concat(await putInSteps(edit, 'pages', addresses));
}

/** Swaps a page with the sibling before or after it, if there is one. No pageId changes. */
export async function swapPage(edit: Edit, node: TreeNode, direction: 'up' | 'down'): Promise<RowChange[]> {
  const { lineage, rank } = node;
  if (rank === null) return movePage(edit, node, { before: node });
  const neighbour = await edit.queries.db
    .selectFrom('structure')
    .select(NODE_COLUMNS)
    .where('lineage', '=', lineage)
    .where('rank', direction === 'up' ? '<' : '>', rank)
    .orderBy('rank', direction === 'up' ? 'desc' : 'asc')
    .limit(1)
    .executeTakeFirst();
  if (!neighbour) return [];
  return apply(edit, [
    { node, to: { lineage, rank: neighbour.rank } },
    { node: neighbour, to: { lineage, rank } },
  ]);
}

/**
 * Returns the moves that put `node` before the page at this position. It changes as few ranks as possible, because
 * templates may refer to pages by their lineage.
 */
async function makeRoom(db: Db, node: TreeNode, { lineage, rank }: Position): Promise<Move[]> {
  const others = await db
    .selectFrom('structure')
    .select(NODE_COLUMNS)
    .where('lineage', '=', lineage)
    .where('rank', '>=', rank - 1)
    .where('internalId', '!=', node.internalId)
    .orderBy('rank')
    .execute();
  if (rank > 0 && others[0]?.rank === rank) return [{ node, to: { lineage, rank: rank - 1 } }];
  const pushed = others.filter((other) => other.rank >= rank).filter((other, index) => other.rank === rank + index);
  return [
    { node, to: { lineage, rank } },
    ...pushed.map((other) => ({ node: other, to: { lineage, rank: other.rank + 1 } })),
  ];
}

async function apply(edit: Edit, moves: readonly Move[]): Promise<RowChange[]> {
  const roots = moves.map(({ node }) => node);
  const places = new Map(moves.map(({ node, to }) => [node.internalId, to]));
  return putInSteps(edit, 'structure', relocate(await branchesOf(edit.queries.db, roots), places));
}
