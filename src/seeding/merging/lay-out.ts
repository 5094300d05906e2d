import { lineageBelow } from '../../content/lineage.js';
import type { Parent } from '../planning/stored-site.js';

/** A page in the tree that is being merged. */
export interface Seat {
  readonly id: number;
  parent: Parent;
  /** The rank that it has now, if it stays under this parent. */
  readonly held: number | null | undefined;
  /** The rank that the files would give it. Missing where the database has the say. */
  wanted: number | null | undefined;
  /** Whether the files have changed its place. */
  readonly stirred: boolean;
  /** The outcome. No lineage means that it is among its own ancestors, or below a page that is. */
  rank?: number | null;
  lineage?: string;
}

/**
 * Gives every seat its rank and lineage. Siblings stay as they are until the files change one of them. Then those
 * that the database has placed keep their ranks, and the others follow the files' order around them.
 */
export function layOut(seats: Iterable<Seat>): void {
  const families = new Map<Parent, Seat[]>();
  for (const seat of seats) {
    seat.lineage = undefined;
    families.get(seat.parent)?.push(seat) ?? families.set(seat.parent, [seat]);
  }
  const open: { parent: Parent; lineage: string }[] = [];
  for (const parent of families.keys()) if (typeof parent === 'string') open.push({ parent, lineage: parent });
  for (const { parent, lineage } of open) {
    const siblings = families.get(parent) ?? [];
    rank(siblings);
    for (const seat of siblings) {
      seat.lineage = lineage;
      if (families.has(seat.id))
        open.push({ parent: seat.id, lineage: lineageBelow({ lineage, rank: seat.rank ?? 0 }) });
    }
  }
}

function rank(siblings: readonly Seat[]): void {
  const stirred = siblings.some((seat) => seat.stirred || seat.held === undefined);
  const taken = new Set<number | null | undefined>();
  const free: Seat[] = [];
  for (const seat of siblings) {
    seat.rank = stirred && seat.wanted !== undefined ? seat.wanted : (seat.held ?? null);
    if (stirred && typeof seat.wanted === 'number') free.push(seat);
    else taken.add(seat.rank);
  }
  let last = -1;
  for (const seat of free.sort((a, b) => Number(a.wanted) - Number(b.wanted))) {
    last = Math.max(last + 1, Number(seat.wanted));
    while (taken.has(last)) last++;
    seat.rank = last;
  }
}
