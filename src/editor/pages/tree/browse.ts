import { lineageUnder, type TreeNode } from '../../../content/tree/nodes.js';
import { countAt, countChildren, findNodes, levelAt } from '../../../content/tree/outline.js';
import { type Paged, PER_PAGE, paged } from '../../requests/paging.js';
import type { Guest } from '../../requests/visit.js';
import { type PageSummary, summaries } from './page-summary.js';

export interface Browsed extends Paged<PageSummary & { readonly children: number }> {
  /** What was searched for, if anything. */
  readonly words: string;
  /** Whether the search found more pages than are shown. */
  readonly more: boolean;
}

/** Loads one screen of the tree: the results for the URL parameter `q`, or else some of the children of `parent`. */
export async function browse(guest: Guest, parent: TreeNode | undefined): Promise<Browsed> {
  const { queries } = guest.snapshot;
  const { db } = queries;
  const words = (guest.query.get('q') ?? '')
    .replace(/\p{Cc}/gu, ' ')
    .trim()
    .slice(0, 200);
  const lineage = lineageUnder(parent);
  const { rows, pager } = words
    ? { rows: await findNodes(queries, words, PER_PAGE + 1), pager: undefined }
    : await paged(guest, (slice) => levelAt(db, lineage, slice), await countAt(db, lineage));
  const nodes = rows.slice(0, PER_PAGE);
  const counts = await countChildren(db, nodes);
  const pages = (await summaries(guest, nodes)).map((page) => {
    const count = counts.get(page.internalId) ?? 0;
    return {
      ...page,
      children: count,
      childrenLabel: guest.texts.say(count === 1 ? 'tree.child' : 'tree.children', { count }),
    };
  });
  return { rows: pages, pager, words, more: rows.length > PER_PAGE };
}
