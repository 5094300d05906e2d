import type { Position } from '../lineage.js';
import { lineagesUnder, type TreeNode } from './nodes.js';

/**
 * Where the pages of some branches are once those in `places` have gone there and the rest have followed their
 * parents. `branches` has every parent before its children.
 */
export function relocate(branches: readonly TreeNode[], places: ReadonlyMap<number, Position>): TreeNode[] {
  const lineages = new Map<string | undefined, string | undefined>();
  const moved = new Map<number, TreeNode>();
  for (const node of branches) {
    const { internalId, lineage, rank } = node;
    const to = { internalId, ...(places.get(internalId) ?? { lineage: lineages.get(lineage) ?? lineage, rank }) };
    lineages.set(lineagesUnder([node])[0], lineagesUnder([to])[0]);
    moved.set(internalId, to);
  }
  return [...moved.values()];
}
