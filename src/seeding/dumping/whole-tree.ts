import { ancestorsOf, lineageBelow } from '../../content/lineage.js';
import type { Row } from '../../db/tables.js';
import type { Findings } from '../findings.js';

/** Placeholders get ids from here, far from those of real pages. */
const FIRST_PLACEHOLDER = 2 ** 30;

/** Mends what an adopted `structure` may hold and ours may not: a parent that is missing, or a place shared by two. */
export function wholeTree(structure: readonly Row[], warnings: Findings): Row[] {
  const rows = structure.toSorted((a, b) => Number(a.internalId) - Number(b.internalId));
  const positions = new Set<string>();
  const crowded: Row[] = [];
  const take = (lineage: string, rank: number): boolean =>
    positions.size < positions.add(lineageBelow({ lineage, rank })).size;
  for (const row of rows) if (typeof row.rank === 'number' && !take(String(row.lineage), row.rank)) crowded.push(row);

  let id = Math.max(FIRST_PLACEHOLDER, Number(rows.at(-1)?.internalId) + 1 || 0);
  for (const { lineage: below, template = null } of [...rows]) {
    if (positions.has(String(below))) continue;
    for (const { lineage, rank } of ancestorsOf(String(below))) {
      if (!take(lineage, rank)) continue;
      rows.push({ internalId: id++, template, lastmod: null, changefreq: null, priority: null, lineage, rank });
      warnings.add(
        {},
        `No page is at "${lineageBelow({ lineage, rank })}", but pages are under it. An empty one is put there.`,
      );
    }
  }
  for (const row of crowded) {
    let rank = Number(row.rank);
    while (!take(String(row.lineage), rank)) rank++;
    warnings.add(
      {},
      `Page ${row.internalId} shares the rank ${row.rank} with another, and is written with the rank ${rank}.`,
    );
    row.rank = rank;
  }
  return rows;
}
