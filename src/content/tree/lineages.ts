import { lineageBelow, type Position } from '../lineage.js';
import { lineagesUnder, type TreeNode } from './nodes.js';

/** A parent page's id. Where no parent page is at hand, it is the lineage itself, which is empty at the top level. */
export type Parent = number | string;

/** A page whose place is given by its parent, so that it follows wherever that parent goes. */
export interface Placement {
  readonly id: number;
  readonly parent: Parent;
  rank?: number | null;
  /** `assignLineages` sets this. It stays undefined for a page that is its own ancestor, or lies under such a page. */
  lineage?: string;
}

/**
 * Sets the lineage of each page from the ranks of its ancestors, top down. `rankSiblings` may change the ranks of each
 * group of siblings before their children's lineages are built. The pages are changed in place, as there may be many.
 */
export function assignLineages<T extends Placement>(pages: Iterable<T>, rankSiblings?: (siblings: T[]) => void): void {
  const children = new Map<Parent, T[]>();
  for (const page of pages) {
    page.lineage = undefined;
    children.get(page.parent)?.push(page) ?? children.set(page.parent, [page]);
  }
  const queue: { parent: Parent; lineage: string }[] = [];
  for (const parent of children.keys()) if (typeof parent === 'string') queue.push({ parent, lineage: parent });
  for (const { parent, lineage } of queue) {
    const siblings = children.get(parent) ?? [];
    rankSiblings?.(siblings);
    for (const page of siblings) {
      page.lineage = lineage;
      if (!children.has(page.id)) continue;
      queue.push({ parent: page.id, lineage: lineageBelow({ lineage, rank: page.rank ?? 0 }) });
    }
  }
}

/** Returns the positions of all pages of `branches` after some have moved. `moves` has their new positions, by id. */
export function relocate(branches: readonly TreeNode[], moves: ReadonlyMap<number, Position>): TreeNode[] {
  const parentIds = new Map(branches.map((node) => [lineagesUnder([node])[0], node.internalId]));
  const pages = new Map<number, Placement>();
  for (const { internalId: id, lineage, rank } of branches) {
    const to = moves.get(id);
    pages.set(id, { id, parent: to?.lineage ?? parentIds.get(lineage) ?? lineage, rank: to ? to.rank : rank });
  }
  assignLineages(pages.values());
  return [...pages.values()].map(({ id, lineage = '', rank = null }) => ({ internalId: id, lineage, rank }));
}
