import { calendarDay } from '../../content/calendar-day.js';
import { batches, keyOf } from '../../content/writing/keys.js';
import type { Row, Value } from '../../db/tables.js';
import type { TreeNode } from '../planning/pages/file-tree.js';
import type { Plan } from '../planning/planner.js';
import { placeOf } from '../planning/seed-row.js';
import type { Parent, StoredSite } from '../planning/stored-site.js';
import { layOut, type Seat } from './lay-out.js';
import type { Remembered } from './memory.js';
import type { Merge } from './merge.js';
import { isEdited } from './merge-fields.js';
import { inUse } from './merge-table.js';

/**
 * Merges `structure`. A page's place is merged as its parent and its rank, not as a lineage, so that a page which
 * moves takes along all that is under it, whoever put it there.
 */
export class TreeMerge {
  private readonly seats = new Map<number, Seat>();

  constructor(
    private readonly merge: Merge,
    private readonly plan: Plan,
    private readonly stored: StoredSite,
    /** The ids that rows have just been added to. */
    private readonly needed: ReadonlySet<Value | undefined>,
  ) {}

  async run(): Promise<void> {
    const { seats, plan, stored } = this;
    for (const [id, row] of stored.structure) {
      const node = plan.tree.get(id);
      seats.set(id, node ? this.mergedSeat(id, node, row) : this.storedSeat(id, row));
    }
    for (const [id, node] of plan.tree) {
      if (seats.has(id)) continue;
      const base = this.base(id);
      if (!base || this.needed.has(id) || isEdited('structure', base.fields, node.given.row))
        this.seatWithAncestors(id);
    }
    for (const { parent } of seats.values()) this.seatWithAncestors(parent);
    await this.removeGone();
    layOut(seats.values());
    this.breakCycles();

    const unfiled = [...seats.keys()].filter((id) => !plan.tree.has(id));
    for (const ids of batches([...plan.tree.keys(), ...unfiled])) {
      await this.merge.put(
        'structure',
        ids.map((id) => this.write(id)).filter((row) => row !== undefined),
      );
    }
  }

  private base(internalId: number): Remembered | undefined {
    return this.merge.memory.get('structure', keyOf('structure', { internalId }));
  }

  private parentOf({ lineage }: Readonly<Row>): Parent {
    return this.stored.parentAt(String(lineage ?? ''));
  }

  private name(id: Parent): string {
    if (typeof id === 'string') return id === '' ? 'the top level' : `the lineage "${id}"`;
    const source = (this.plan.tree.get(id) ?? this.base(id))?.place?.source;
    return source === undefined ? `page ${id}` : `pages/${source || 'index'}`;
  }

  private storedSeat(id: number, row: Readonly<Row>): Seat {
    return { id, parent: this.parentOf(row), held: rankOf(row), wanted: undefined, stirred: false };
  }

  /** Seats a page that the database lacks. One that it has deleted comes back for the sake of what is under it. */
  private seatWithAncestors(id: Parent): void {
    const node = typeof id === 'number' && !this.seats.has(id) && this.plan.tree.get(id);
    if (!node) return;
    this.seats.set(id, { id, parent: node.place.parent, held: undefined, wanted: node.place.rank, stirred: true });
    this.seatWithAncestors(node.place.parent);
  }

  private mergedSeat(id: number, node: TreeNode, row: Readonly<Row>): Seat {
    const { place } = node;
    const base = this.base(id);
    const was = base?.place;
    const asStored = this.storedSeat(id, row);
    const { parent, held } = asStored;
    const differ = (column: string, file: Value, stored: Value): boolean =>
      this.merge.differ(node.given, column, this.name(id), file, stored);

    if (place.parent !== parent) {
      if (place.parent === was?.parent) return asStored;
      const follows = parent === was?.parent || differ('parent', this.name(place.parent), this.name(parent));
      return follows ? { id, parent: place.parent, held: undefined, wanted: place.rank, stirred: true } : asStored;
    }
    const restated = place.statedRank !== was?.statedRank;
    const reordered = held !== base?.rank || parent !== was?.parent;
    if (reordered && held !== place.rank) {
      const follows = restated && place.statedRank !== undefined && differ('rank', place.statedRank, held ?? null);
      if (!follows) return asStored;
    }
    return { ...asStored, wanted: place.rank, stirred: restated || place.rank !== was?.rank };
  }

  /** Children first, because a page stays for as long as one of them does. */
  private async removeGone(): Promise<void> {
    const { merge, seats, stored } = this;
    const gone = [...merge.memory.without('structure', this.plan.origins.structure)].map(({ internalId }) =>
      Number(internalId),
    );
    if (gone.length === 0) return;
    const used = await inUse(merge, 'internalId', gone);
    const children = new Map<Parent | undefined, number>();
    const count = (parent: Parent | undefined, step: number): unknown =>
      children.set(parent, (children.get(parent) ?? 0) + step);
    for (const { parent } of seats.values()) count(parent, 1);

    const depth = (id: number): number => String(stored.structure.get(id)?.lineage).length;
    const going: number[] = [];
    for (const id of gone.sort((a, b) => depth(b) - depth(a))) {
      const row = stored.structure.get(id);
      const holder = used.has(id)
        ? 'the database has texts for it'
        : children.get(id)
          ? 'it has pages under it'
          : undefined;
      if (
        row &&
        !merge.mayRemove('structure', { base: this.base(id)?.fields, stored: row, name: this.name(id) }, holder)
      )
        continue;
      count(seats.get(id)?.parent, -1);
      seats.delete(id);
      merge.memory.forget('structure', keyOf('structure', { internalId: id }));
      going.push(id);
    }
    for (const ids of batches(going)) {
      const redirects = await merge.edit.queries.db
        .selectFrom('redirects')
        .select('path')
        .where('internalId', 'in', ids)
        .execute();
      await merge.edit.remove('redirects', redirects);
      await merge.edit.remove(
        'structure',
        ids.map((internalId) => ({ internalId })),
      );
    }
  }

  /** The files have put A under B, and the database B under A. */
  private breakCycles(): void {
    const adrift = [...this.seats.values()].filter(({ lineage }) => lineage === undefined);
    for (const seat of adrift) {
      const node = this.plan.tree.get(seat.id);
      if (!node || node.place.parent === seat.parent) continue;
      const message = `${this.name(seat.id)} was moved under ${this.name(seat.parent)} in the database, which the files now put under it.`;
      this.merge.conflict(placeOf(node.given), message);
      this.seats.delete(seat.id);
      this.seatWithAncestors(seat.id);
    }
    if (adrift.length > 0) layOut(this.seats.values());
  }

  /** What to write for one page, if anything. It also remembers what the files say of it. */
  private write(id: number): Row | undefined {
    const { merge } = this;
    const [seat, node, stored] = [this.seats.get(id), this.plan.tree.get(id), this.stored.structure.get(id)];
    const position: Row = { internalId: id, lineage: seat?.lineage ?? stored?.lineage ?? '', rank: seat?.rank ?? null };
    const shifted = !stored || position.lineage !== (stored.lineage ?? '') || position.rank !== rankOf(stored);
    if (!node) return shifted ? position : undefined;

    const [base, name] = [this.base(id), this.name(id)];
    const { prints, write } = merge.decide('structure', node.given, {
      base: base?.fields,
      stored,
      needed: Boolean(seat),
      name,
    });
    const { lastmod } = node.given.row;
    // Where the database has the say, the old rank is remembered, so that the difference is seen next time too.
    const rank = seat?.wanted === undefined ? base?.rank : seat.rank;
    merge.memory.set('structure', keyOf('structure', position), { fields: prints, place: node.place, rank, lastmod });
    if (!seat) return undefined;

    // Every edit moves lastmod, so it is never a conflict. Stating it keeps this change from moving it.
    const day = stored && lastmod === base?.lastmod ? (calendarDay(stored.lastmod) ?? null) : lastmod;
    const dated = lastmod === undefined ? undefined : { lastmod: day ?? null };
    if (stored) this.noteMoves(seat, node, stored, base, dated?.lastmod);
    return write || shifted || dated
      ? Object.assign({ internalId: id }, write, dated, shifted ? position : {})
      : undefined;
  }

  private noteMoves(
    seat: Seat,
    { place }: TreeNode,
    stored: Readonly<Row>,
    base: Remembered | undefined,
    lastmod: Value | undefined,
  ): void {
    const note = (outcome: 'moved' | 'changed' | 'kept', what: string): void =>
      this.merge.tally.note(outcome, 'structure', () => `${this.name(seat.id)} (${what})`);
    if (seat.parent !== this.parentOf(stored)) note('moved', `now under ${this.name(seat.parent)}`);
    else if (seat.wanted === undefined) note('kept', 'place');
    else if (seat.rank !== seat.held && place.statedRank !== base?.place?.statedRank)
      note('moved', `rank ${seat.rank}`);
    if (lastmod !== undefined && lastmod !== (calendarDay(stored.lastmod) ?? null)) note('changed', 'lastmod');
  }
}

function rankOf({ rank }: Readonly<Row>): number | null {
  return typeof rank === 'number' ? rank : null;
}
