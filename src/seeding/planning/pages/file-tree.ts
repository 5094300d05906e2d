import { lineageBelow } from '../../../content/lineage.js';
import { formatPlace } from '../../../errors.js';
import type { Review } from '../../findings.js';
import { placeOf, type SeedRow } from '../seed-row.js';
import type { Parent } from '../stored-site.js';
import { type FilePage, isNotFoundPage } from './page-tree.js';

/** A page's place as the files alone have it. */
export interface FilePlace {
  readonly parent: Parent;
  readonly rank: number | null;
  /** The rank that somebody typed. One that follows from the siblings' names is no decision of theirs. */
  readonly statedRank?: number | undefined;
  /** For a page file: its folders and name, and whether it states its id. */
  readonly source?: string | undefined;
  readonly statesId?: boolean | undefined;
}

/** A row of `structure`. Its lineage and rank are settled last, with the database's pages among them. */
export interface TreeNode {
  readonly given: SeedRow;
  readonly place: FilePlace;
}

export interface TreeParts {
  /** The rows of `structure` files. */
  readonly listed: readonly SeedRow[];
  /** Parents first. */
  readonly pages: ReadonlyMap<FilePage, SeedRow>;
  /** The id of a page that the files do not have, but the database has at this position. */
  storedParent(lineage: string): number | undefined;
}

/** Gives each page a parent and a rank. */
export function fileTree({ listed, pages, storedParent }: TreeParts, review: Review): Map<number, TreeNode> {
  const nodes = new Map<number, TreeNode>();
  const byPosition = new Map<string, SeedRow>();
  const lastRanks = new Map<string, number>();
  for (const given of listed) {
    const [lineage, rank] = [String(given.row.lineage), given.row.rank];
    if (typeof rank !== 'number') continue;
    const position = lineageBelow({ lineage, rank });
    const twin = byPosition.get(position);
    if (twin)
      review.faults.add(
        placeOf(given, 'rank'),
        `The rank ${rank} under the lineage "${lineage}" is given twice: also at ${formatPlace(placeOf(twin, 'rank'))}`,
      );
    byPosition.set(position, given);
    lastRanks.set(lineage, Math.max(rank, lastRanks.get(lineage) ?? 0));
  }

  const children = new Map<FilePage | undefined, FilePage[]>();
  for (const page of pages.keys()) children.get(page.parent)?.push(page) ?? children.set(page.parent, [page]);
  const order = siblingOrder();
  const lay = (above: FilePage | undefined, parent: Parent, lineage: string): void => {
    let rank = -1;
    for (const page of children.get(above)?.sort(order) ?? []) {
      const given = pages.get(page);
      if (!given) continue;
      const statedRank = rankOf(page);
      rank = Math.max(rank + 1, statedRank ?? (page.source === '' ? 0 : (lastRanks.get(lineage) ?? -1) + 1));
      while (byPosition.has(lineageBelow({ lineage, rank }))) rank++;
      const [id, position] = [Number(given.row.internalId), lineageBelow({ lineage, rank })];
      const statesId = typeof page.structure.row.internalId === 'number' || undefined;
      byPosition.set(position, given);
      nodes.set(id, { place: { parent, rank, statedRank, source: page.source, statesId }, given });
      lay(page, id, position);
    }
  };
  lay(undefined, '', '');

  for (const given of listed) {
    const { row } = given;
    const lineage = String(row.lineage);
    const parent = lineage === '' ? '' : (byPosition.get(lineage)?.row.internalId ?? storedParent(lineage));
    if (parent === undefined)
      review.faults.add(placeOf(given, 'lineage'), `Its parent is missing: no page is at "${lineage}".`);
    const rank = typeof row.rank === 'number' ? row.rank : null;
    nodes.set(Number(row.internalId), {
      place: { parent: parent ?? '', rank, statedRank: rank ?? undefined },
      given,
    });
  }
  return nodes;
}

function rankOf({ structure: { row } }: FilePage): number | undefined {
  return typeof row.rank === 'number' ? row.rank : undefined;
}

/** The home page, then by rank, then by name, then the not-found page. */
function siblingOrder(): (a: FilePage, b: FilePage) => number {
  const { compare } = new Intl.Collator('en', { numeric: true });
  const unranked = 2 ** 32;
  const weight = (page: FilePage): number =>
    rankOf(page) ?? (page.source === '' ? -1 : unranked + Number(isNotFoundPage(page)));
  return (a, b) => weight(a) - weight(b) || compare(a.name, b.name) || (a.name < b.name ? -1 : 1);
}
