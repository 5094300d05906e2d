import type { CollectionsConfig } from '../../../config/collections-config.js';
import { lineageBelow } from '../../../content/lineage.js';
import type { Parent } from '../../../content/tree/lineages.js';
import { formatPlace } from '../../../errors.js';
import type { Review } from '../../findings.js';
import type { Pin } from '../../lock/lock.js';
import { placeOf, type SeedRow } from '../seed-row.js';
import type { FilePage } from './page-tree.js';
import { ranksById } from './ranks-by-id.js';
import { rankSiblings, statedRankOf } from './sibling-ranks.js';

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
  readonly pins: readonly Pin[];
  readonly collections: CollectionsConfig;
  /** The id of a page that the files do not have, but the database has at this position. */
  storedParent(lineage: string): number | undefined;
}

/** Gives each page a parent and a rank. */
export function fileTree(parts: TreeParts, review: Review): Map<number, TreeNode> {
  const { listed, pages, pins, collections, storedParent } = parts;
  const nodes = new Map<number, TreeNode>();
  const byPosition = new Map<string, SeedRow>();
  const listedRanks = new Map<string, Set<number>>();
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
    listedRanks.set(lineage, (listedRanks.get(lineage) ?? new Set<number>()).add(rank));
  }

  const children = new Map<FilePage | undefined, Map<FilePage, number>>();
  for (const [page, { row }] of pages) {
    children.set(page.parent, (children.get(page.parent) ?? new Map()).set(page, Number(row.internalId)));
  }
  const pinsUnder = new Map<Parent, Pin[]>();
  for (const pin of pins) pinsUnder.get(pin.parent)?.push(pin) ?? pinsUnder.set(pin.parent, [pin]);
  const lay = (above: FilePage | undefined, parent: Parent, lineage: string): void => {
    const siblings = children.get(above);
    if (!siblings) return;
    const byId = ranksById(above, (page) => pages.get(page)?.row.internalId, collections);
    const ranks = rankSiblings(siblings, listedRanks.get(lineage) ?? new Set(), pinsUnder.get(parent) ?? [], byId);
    for (const [page, rank] of ranks) {
      const given = pages.get(page);
      if (!given) continue;
      const statedRank = statedRankOf(page);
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
