import { diffArrays } from 'diff';
import type { LockedParent, Pin } from '../../lock/lock.js';
import { type FilePage, isNotFoundPage } from '../../planning/pages/page-tree.js';
import { inFileOrder, rankSiblings, statedRankOf } from '../../planning/pages/sibling-ranks.js';

/** A wider gap before a page is not noted rank by rank. The page is pinned instead. */
const MAX_GAP = 20;

/** The pages of one folder, with the ranks that the database has. */
export interface Siblings {
  readonly parent: LockedParent;
  readonly ids: ReadonlyMap<FilePage, number>;
  readonly ranks: ReadonlyMap<FilePage, number>;
  /** The ranks of the siblings that are rows of a table. */
  readonly listed: ReadonlySet<number>;
  /** Whether pages that state no rank take their ids, as the items of a collection do. */
  readonly byId: boolean;
  readonly isNew: (page: FilePage) => boolean;
}

/**
 * Finds the least that makes the files give the database's ranks. A page that states its rank gets a new one. Stating
 * one in any other page would put it before all its unranked siblings, so those are pinned in the lock file instead.
 * The pages in the result have their new rank in `structure.row`.
 */
export function rankLikeDatabase(
  siblings: Siblings,
  pins: readonly Pin[],
): { restated: FilePage[]; pins: readonly Pin[] } {
  const { ids, ranks, listed, byId, isNew } = siblings;
  const pages = [...ids.keys()];
  const restated = new Set<FilePage>();
  const restate = (page: FilePage): void => {
    page.structure.row.rank = ranks.get(page) ?? null;
    restated.add(page);
  };
  const misplaced = (tried: readonly Pin[]): FilePage[] =>
    [...rankSiblings(ids, listed, tried, byId)]
      .filter(([page, rank]) => rank !== ranks.get(page))
      .map(([page]) => page);
  const isRanked = (page: FilePage): boolean => statedRankOf(page) !== undefined;

  const ordinary = pages.filter((page) => !isNew(page) && page.source !== '' && !isNotFoundPage(page));
  if (ordinary.length > 0 && ordinary.every(isRanked))
    pages.filter((page) => isNew(page) && page.versions.size > 0).forEach(restate);
  if (misplaced(pins).length === 0) return { restated: [...restated], pins };

  // Only the pages that come out wrong are changed at first. That can displace others, so all are exact in the end.
  for (const candidates of [misplaced, misplaced, (): FilePage[] => pages]) {
    const wrong = misplaced(pinsFor(siblings)).length > 0 ? candidates(pinsFor(siblings)) : [];
    wrong.filter((page) => isRanked(page) && statedRankOf(page) !== ranks.get(page)).forEach(restate);
  }
  return { restated: [...restated], pins: pinsFor(siblings) };
}

/** Pins the unranked pages that are out of order, and notes the ranks that are vacant between the others. */
function pinsFor({ parent, ids, ranks, listed, byId }: Siblings): Pin[] {
  const rankOf = (page: FilePage): number => ranks.get(page) ?? 0;
  const held = new Set([...ranks.values(), ...listed]);
  const unranked = inFileOrder(ids.keys()).filter((page) => statedRankOf(page) === undefined);
  const pinOf = (page: FilePage): Pin => ({ parent, rank: rankOf(page), id: ids.get(page) });
  if (byId) return unranked.filter((page) => rankOf(page) !== ids.get(page)).map(pinOf);

  const pinned = new Set(unranked.filter((page) => page.source !== '' || rankOf(page) !== 0));
  let last = -1;
  for (const [page, rank] of ranks) if (!pinned.has(page)) last = Math.max(last, rank);
  for (const rank of listed) last = Math.max(last, rank);

  const candidates = [...pinned].filter((page) => page.source !== '' && rankOf(page) > last);
  const inOrder = diffArrays(
    candidates,
    candidates.toSorted((a, b) => rankOf(a) - rankOf(b)),
  );
  const vacancies: Pin[] = [];
  for (const page of inOrder.flatMap(({ added, removed, value }) => (added || removed ? [] : value))) {
    const vacant: number[] = [];
    for (let rank = last + 1; rank < rankOf(page) && vacant.length <= MAX_GAP; rank++)
      if (!held.has(rank)) vacant.push(rank);
    if (vacant.length > MAX_GAP) continue;
    vacancies.push(...vacant.map((rank) => ({ parent, rank, id: undefined })));
    pinned.delete(page);
    last = rankOf(page);
  }
  return [...vacancies, ...[...pinned].map(pinOf)];
}
