import { randomUUID } from 'node:crypto';
import { type Expression, type SqlBool, sql } from 'kysely';
import { isIn } from '../../db/is-in.js';
import type { Db, Row } from '../../db/tables.js';
import { type Fault, fault } from './fault.js';
import { keyOf, type TableName } from './keys.js';
import { updateRow } from './stored-rows.js';

/** A unique key beside the table's own: a page's URL, or its place in the tree. */
export interface Claim {
  readonly table: TableName;
  /** The text column that is overwritten to get a row out of the way. */
  readonly column: string;
  of(row: Readonly<Row>): string | undefined;
  heldByAny(rows: readonly Readonly<Row>[]): Expression<SqlBool>;
  taken(row: Readonly<Row>): string;
}

export const URL_CLAIM: Claim = {
  table: 'pages',
  column: 'pageId',
  of: ({ pageId }) => String(pageId),
  heldByAny: (rows) =>
    isIn(
      sql.id('pageId'),
      rows.map(({ pageId }) => pageId),
    ),
  taken: ({ pageId }) => `Another page already has the URL "${pageId}".`,
};

export const PLACE_CLAIM: Claim = {
  table: 'structure',
  column: 'lineage',
  of: ({ lineage, rank }) => (rank === null || rank === undefined ? undefined : `${lineage ?? ''}/${rank}`),
  heldByAny: (rows) =>
    sql`${isIn(sql.id('lineage'), new Set(rows.map(({ lineage }) => lineage ?? '')))}
      and ${isIn(sql.id('rank'), new Set(rows.map(({ rank }) => rank)))}`,
  taken: ({ lineage, rank }) => `Another page already has the rank ${rank} under the lineage "${lineage ?? ''}".`,
};

/**
 * Lets one edit swap URLs or places in any order, although the database checks them row by row. A row that holds
 * what another wants is parked on a value of no meaning; it must get a new one, or go, before the edit ends.
 */
export class Claims {
  private readonly parked = new Map<string, { original: Row; claimant: Readonly<Row> }>();

  constructor(private readonly claim: Claim) {}

  /** The stored row as it was before it was parked. */
  unparked(row: Row): Row {
    return this.parked.get(keyOf(this.claim.table, row))?.original ?? row;
  }

  /** Whether writing `wanted` over `before` takes a new claim, or takes back one that it was parked from. */
  moves(before: Readonly<Row> | undefined, wanted: Readonly<Row>): boolean {
    if (!before) return true;
    if (this.claim.of(before) !== this.claim.of({ ...before, ...wanted })) return true;
    return this.claim.column in wanted && this.parked.has(keyOf(this.claim.table, before));
  }

  /** What to write to give a row that `moves` its claim, parked or not. */
  settle(row: Readonly<Row>): Row {
    this.release(row);
    return { [this.claim.column]: row[this.claim.column] ?? null };
  }

  release(row: Readonly<Row>): void {
    this.parked.delete(keyOf(this.claim.table, row));
  }

  /** Clears the way for these whole rows. Two of them that want the same are a fault. */
  async clear(db: Db, rows: readonly Readonly<Row>[]): Promise<Fault[]> {
    const { claim } = this;
    const claimants = new Map<string | undefined, Readonly<Row>>();
    const faults: Fault[] = [];
    for (const row of rows.filter(claim.of)) {
      if (claimants.has(claim.of(row))) faults.push(this.refusal(row));
      claimants.set(claim.of(row), row);
    }
    if (claimants.size === 0 || faults.length > 0) return faults;

    const held = claim.heldByAny([...claimants.values()]);
    for (const holder of (await sql<Row>`select * from ${sql.table(claim.table)} where ${held}`.execute(db)).rows) {
      const claimant = claimants.get(claim.of(holder));
      if (!claimant || keyOf(claim.table, claimant) === keyOf(claim.table, holder)) continue;
      this.parked.set(keyOf(claim.table, holder), { original: holder, claimant });
      await updateRow(db, claim.table, holder, { [claim.column]: randomUUID() });
    }
    return [];
  }

  /** The rows that took what is still somebody else's. */
  faults(): Fault[] {
    return [...this.parked.values()].map(({ claimant }) => this.refusal(claimant));
  }

  private refusal(row: Readonly<Row>): Fault {
    return fault(this.claim.table, row, this.claim.column, this.claim.taken(row));
  }
}
