import type { Pin } from '../../lock/lock.js';
import { type FilePage, isNotFoundPage } from './page-tree.js';

const UNRANKED = 2 ** 32;
const { compare } = new Intl.Collator('en', { numeric: true });

/**
 * Gives the pages of one folder their ranks. `listed` are the ranks that rows of `structure` files hold there. A page
 * that states no rank takes its pin from the lock file if it has one, and the others go around the pins.
 * With `byId`, as in a collection, it takes its id instead of a place by name, so that a new page moves no other.
 */
export function rankSiblings(
  siblings: ReadonlyMap<FilePage, number>,
  listed: ReadonlySet<number>,
  pins: readonly Pin[],
  byId = false,
): Map<FilePage, number> {
  const ranks = new Map<FilePage, number>();
  const unranked = new Map(
    [...siblings].flatMap(([page, id]) => (statedRankOf(page) === undefined ? [[id, page]] : [])),
  );
  const [taken, vacant] = [new Set(listed), new Set<number>()];
  for (const { id, rank } of pins) {
    if (id === undefined) vacant.add(rank);
    const page = id === undefined ? undefined : unranked.get(id);
    if (!page || ranks.has(page) || taken.has(rank)) continue;
    ranks.set(page, rank);
    taken.add(rank);
  }
  for (const [id, page] of byId ? [...unranked].sort(([a], [b]) => a - b) : []) {
    if (ranks.has(page)) continue;
    let rank = id;
    while (taken.has(rank)) rank++;
    ranks.set(page, rank);
    taken.add(rank);
  }

  let rank = -1;
  const afterListed = rankAfter(listed);
  for (const page of inFileOrder(siblings.keys())) {
    if (ranks.has(page)) continue;
    const stated = statedRankOf(page);
    rank = Math.max(rank + 1, stated ?? (page.source === '' ? 0 : afterListed));
    while (taken.has(rank) || (stated === undefined && vacant.has(rank))) rank++;
    ranks.set(page, rank);
  }
  return ranks;
}

export function statedRankOf({ structure: { row } }: FilePage): number | undefined {
  return typeof row.rank === 'number' ? row.rank : undefined;
}

/** The home page comes first, then the pages that state a rank, then the others by name, then the not-found page. */
export function inFileOrder(pages: Iterable<FilePage>): FilePage[] {
  const weight = (page: FilePage): number =>
    statedRankOf(page) ?? (page.source === '' ? -1 : UNRANKED + Number(isNotFoundPage(page)));
  return [...pages].sort((a, b) => weight(a) - weight(b) || compare(a.name, b.name) || (a.name < b.name ? -1 : 1));
}

function rankAfter(ranks: Iterable<number>): number {
  let next = 0;
  for (const rank of ranks) next = Math.max(next, rank + 1);
  return next;
}
