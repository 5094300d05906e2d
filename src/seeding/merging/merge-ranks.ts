import type { Placement } from '../../content/tree/lineages.js';

/** A page in the tree that is being merged. The merge fills in its `rank` and `lineage`. */
export interface MergedPlacement extends Placement {
  /** The page's rank in the database. It is undefined if the page is new under this parent. */
  readonly storedRank: number | null | undefined;
  /** The rank that the files give the page. It is undefined if the page keeps the place that it has in the database. */
  readonly fileRank: number | null | undefined;
  /** Whether the files have changed the page's place since the last seed. */
  readonly movedInFiles: boolean;
}

/**
 * Sets the ranks of a group of siblings. They keep their stored ranks until the files add or move one of them. Then
 * the pages that were placed in the database keep their ranks, and the others fill the gaps in the files' order.
 */
export function mergeRanks(siblings: readonly MergedPlacement[]): void {
  const changed = siblings.some((page) => page.movedInFiles || page.storedRank === undefined);
  const taken = new Set<number | null | undefined>();
  const fromFiles: MergedPlacement[] = [];
  for (const page of siblings) {
    page.rank = changed && page.fileRank !== undefined ? page.fileRank : (page.storedRank ?? null);
    if (changed && typeof page.fileRank === 'number') fromFiles.push(page);
    else taken.add(page.rank);
  }
  let last = -1;
  for (const page of fromFiles.sort((a, b) => Number(a.fileRank) - Number(b.fileRank))) {
    last = Math.max(last + 1, Number(page.fileRank));
    while (taken.has(last)) last++;
    page.rank = last;
  }
}
