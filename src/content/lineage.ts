/** A place in the site tree, or in a nested loop. */
export interface Position {
  /** The ranks of the ancestors, joined by commas. */
  readonly lineage: string;
  readonly rank: number;
}

/** The lineage of the children of the item at this position. */
export function lineageBelow({ lineage, rank }: Position): string {
  return lineage ? `${lineage},${rank}` : String(rank);
}

/** The positions of the ancestors, the topmost first. */
export function ancestorsOf(lineage: string): Position[] {
  const ranks = lineage ? lineage.split(',') : [];
  return ranks.map((rank, depth) => ({ lineage: ranks.slice(0, depth).join(','), rank: Number(rank) }));
}

/** Whether `lineage` equals the lineage `start` or lies below it in the tree. */
export function isWithin(lineage: string, start: string): boolean {
  return lineage.startsWith(start) && (lineage.length === start.length || lineage[start.length] === ',');
}
