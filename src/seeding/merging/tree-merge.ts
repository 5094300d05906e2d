import { calendarDay } from '../../content/dates/calendar-day.js';
import { assignLineages, type Parent } from '../../content/tree/lineages.js';
import { batches, keyOf } from '../../content/writing/keys.js';
import type { Row, Value } from '../../db/tables.js';
import type { TreeNode } from '../planning/pages/file-tree.js';
import type { Plan } from '../planning/planner.js';
import { placeOf } from '../planning/seed-row.js';
import type { StoredSite } from '../planning/stored-site.js';
import type { Remembered } from './memory.js';
import type { Merge } from './merge.js';
import { isEdited } from './merge-fields.js';
import { type MergedPlacement, mergeRanks } from './merge-ranks.js';
import { inUse } from './merge-table.js';

/**
 * Merges `structure`. A page's place is merged as its parent and its rank, not as a lineage, so that a page which
 * moves takes its descendants along, whether they come from files or were made in the database.
 */
export class TreeMerge {
  private readonly placements = new Map<number, MergedPlacement>();

  constructor(
    private readonly merge: Merge,
    private readonly plan: Plan,
    private readonly stored: StoredSite,
    /** The ids of the pages to which this seed has added rows. They must have a place in the tree. */
    private readonly needed: ReadonlySet<Value | undefined>,
  ) {}

  async run(): Promise<void> {
    const { placements, plan, stored } = this;
    for (const [id, row] of stored.structure) {
      const node = plan.tree.get(id);
      placements.set(id, node ? this.mergedPlacement(id, node, row) : this.storedPlacement(id, row));
    }
    for (const [id, node] of plan.tree) {
      if (placements.has(id)) continue;
      const base = this.base(id);
      if (!base || this.needed.has(id) || isEdited('structure', base.fields, node.given.row))
        this.placeWithAncestors(id);
    }
    for (const { parent } of placements.values()) this.placeWithAncestors(parent);
    await this.removeGone();
    assignLineages(placements.values(), mergeRanks);
    this.breakCycles();

    const withoutFile = [...placements.keys()].filter((id) => !plan.tree.has(id));
    for (const ids of batches([...plan.tree.keys(), ...withoutFile])) {
      await this.merge.put(
        'structure',
        ids.map((id) => this.rowToWrite(id)).filter((row) => row !== undefined),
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

  private storedPlacement(id: number, row: Readonly<Row>): MergedPlacement {
    return { id, parent: this.parentOf(row), storedRank: rankOf(row), fileRank: undefined, movedInFiles: false };
  }

  /** Places a page that the database lacks, and its ancestors. An ancestor that was deleted in the database is restored. */
  private placeWithAncestors(id: Parent): void {
    const node = typeof id === 'number' && !this.placements.has(id) && this.plan.tree.get(id);
    if (!node) return;
    this.placements.set(id, {
      id,
      parent: node.place.parent,
      storedRank: undefined,
      fileRank: node.place.rank,
      movedInFiles: true,
    });
    this.placeWithAncestors(node.place.parent);
  }

  private mergedPlacement(id: number, node: TreeNode, row: Readonly<Row>): MergedPlacement {
    const { place } = node;
    const base = this.base(id);
    const was = base?.place;
    const asStored = this.storedPlacement(id, row);
    const { parent, storedRank } = asStored;
    const differ = (column: string, file: Value, stored: Value): boolean =>
      this.merge.differ(node.given, column, this.name(id), file, stored);

    if (place.parent !== parent) {
      if (place.parent === was?.parent) return asStored;
      const follows = parent === was?.parent || differ('parent', this.name(place.parent), this.name(parent));
      return follows
        ? { id, parent: place.parent, storedRank: undefined, fileRank: place.rank, movedInFiles: true }
        : asStored;
    }
    const restated = place.statedRank !== was?.statedRank;
    const reordered = storedRank !== base?.rank || parent !== was?.parent;
    if (reordered && storedRank !== place.rank) {
      const follows =
        restated && place.statedRank !== undefined && differ('rank', place.statedRank, storedRank ?? null);
      if (!follows) return asStored;
    }
    return { ...asStored, fileRank: place.rank, movedInFiles: restated || place.rank !== was?.rank };
  }

  /** Removes the pages whose files are gone. Children come first, because a page stays as long as it has a child. */
  private async removeGone(): Promise<void> {
    const { merge, placements, stored } = this;
    const gone = [...merge.memory.without('structure', this.plan.origins.structure)].map(({ internalId }) =>
      Number(internalId),
    );
    if (gone.length === 0) return;
    const used = await inUse(merge, 'internalId', gone);
    const children = new Map<Parent | undefined, number>();
    const count = (parent: Parent | undefined, step: number): unknown =>
      children.set(parent, (children.get(parent) ?? 0) + step);
    for (const { parent } of placements.values()) count(parent, 1);

    const depth = (id: number): number => String(stored.structure.get(id)?.lineage).length;
    const removed: number[] = [];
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
      count(placements.get(id)?.parent, -1);
      placements.delete(id);
      merge.memory.forget('structure', keyOf('structure', { internalId: id }));
      removed.push(id);
    }
    for (const ids of batches(removed)) {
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

  /** Reports a conflict where the files put A under B and the database puts B under A, and uses the files' places. */
  private breakCycles(): void {
    const inCycles = [...this.placements.values()].filter(({ lineage }) => lineage === undefined);
    for (const placement of inCycles) {
      const node = this.plan.tree.get(placement.id);
      if (!node || node.place.parent === placement.parent) continue;
      const message = `${this.name(placement.id)} was moved under ${this.name(placement.parent)} in the database, which the files now put under it.`;
      this.merge.conflict(placeOf(node.given), message);
      this.placements.delete(placement.id);
      this.placeWithAncestors(placement.id);
    }
    if (inCycles.length > 0) assignLineages(this.placements.values(), mergeRanks);
  }

  /** Returns the row to write for one page, if any, and remembers what the files say of the page for the next seed. */
  private rowToWrite(id: number): Row | undefined {
    const { merge } = this;
    const [placement, node, stored] = [this.placements.get(id), this.plan.tree.get(id), this.stored.structure.get(id)];
    const position: Row = {
      internalId: id,
      lineage: placement?.lineage ?? stored?.lineage ?? '',
      rank: placement?.rank ?? null,
    };
    const shifted = !stored || position.lineage !== (stored.lineage ?? '') || position.rank !== rankOf(stored);
    if (!node) return shifted ? position : undefined;

    const [base, name] = [this.base(id), this.name(id)];
    const { prints, write } = merge.decide('structure', node.given, {
      base: base?.fields,
      stored,
      needed: Boolean(placement),
      name,
    });
    const { lastmod } = node.given.row;
    // If the page keeps its place in the database, the old rank is remembered, so that the next seed sees the difference too.
    const rank = placement?.fileRank === undefined ? base?.rank : placement.rank;
    merge.memory.set('structure', keyOf('structure', position), { fields: prints, place: node.place, rank, lastmod });
    if (!placement) return undefined;

    // Every edit changes lastmod, so it is never a conflict. Writing it explicitly stops the edit from setting it to today.
    const day = stored && lastmod === base?.lastmod ? (calendarDay(stored.lastmod) ?? null) : lastmod;
    const dated = lastmod === undefined ? undefined : { lastmod: day ?? null };
    if (stored) this.noteMoves(placement, node, stored, base, dated?.lastmod);
    return write || shifted || dated
      ? Object.assign({ internalId: id }, write, dated, shifted ? position : {})
      : undefined;
  }

  private noteMoves(
    placement: MergedPlacement,
    { place }: TreeNode,
    stored: Readonly<Row>,
    base: Remembered | undefined,
    lastmod: Value | undefined,
  ): void {
    const note = (outcome: 'moved' | 'changed' | 'kept', what: string): void =>
      this.merge.tally.note(outcome, 'structure', () => `${this.name(placement.id)} (${what})`);
    if (placement.parent !== this.parentOf(stored)) note('moved', `now under ${this.name(placement.parent)}`);
    else if (placement.fileRank === undefined) note('kept', 'place');
    else if (placement.rank !== placement.storedRank && place.statedRank !== base?.place?.statedRank)
      note('moved', `rank ${placement.rank}`);
    if (lastmod !== undefined && lastmod !== (calendarDay(stored.lastmod) ?? null)) note('changed', 'lastmod');
  }
}

function rankOf({ rank }: Readonly<Row>): number | null {
  return typeof rank === 'number' ? rank : null;
}
