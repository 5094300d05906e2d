import { randomUUID } from 'node:crypto';
import { type Expression, type SqlBool, sql } from 'kysely';
import { isIn } from '../../db/is-in.js';
import type { Db, Row } from '../../db/tables.js';
import { type Fault, fault } from './fault.js';
import { keyOf, type TableName } from './keys.js';
import { updateRow } from './stored-rows.js';

/** Describes a unique key that a table has besides its primary key: a page's URL, or its position in the tree. */
export interface UniqueKey {
  readonly table: TableName;
  /** The text column that gets a placeholder when a row has to give way to another. */
  readonly column: string;
  of(row: Readonly<Row>): string | undefined;
  heldByAny(rows: readonly Readonly<Row>[]): Expression<SqlBool>;
  taken(row: Readonly<Row>): string;
}

export const URL_KEY: UniqueKey = {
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

export const POSITION_KEY: UniqueKey = {
  table: 'structure',
  column: 'lineage',
  of: ({ lineage, rank }) => (rank === null || rank === undefined ? undefined : `${lineage ?? ''}/${rank}`),
  heldByAny: (rows) =>
    sql`${isIn(sql.id('lineage'), new Set(rows.map(({ lineage }) => lineage ?? '')))}
      and ${isIn(sql.id('rank'), new Set(rows.map(({ rank }) => rank)))}`,
  taken: ({ lineage, rank }) => `Another page already has the rank ${rank} under the lineage "${lineage ?? ''}".`,
};

/**
 * Lets one edit swap URLs or positions in any order, although the database checks uniqueness row by row. A row that
 * holds a value which another row wants is parked, which means that it gets a random placeholder. Before the edit ends,
 * a parked row must get a new value or be removed.
 */
export class DeferredUniqueKey {
  private readonly parked = new Map<string, { original: Row; claimant: Readonly<Row> }>();

  constructor(private readonly key: UniqueKey) {}

  /** The stored row as it was before it was parked. */
  unparked(row: Row): Row {
    return this.parked.get(keyOf(this.key.table, row))?.original ?? row;
  }

  /** Whether writing `wanted` over `before` changes the unique key, or sets it again for a parked row. */
  moves(before: Readonly<Row> | undefined, wanted: Readonly<Row>): boolean {
    if (!before) return true;
    if (this.key.of(before) !== this.key.of({ ...before, ...wanted })) return true;
    return this.key.column in wanted && this.parked.has(keyOf(this.key.table, before));
  }

  /** Returns the column to write so that a row gets its new unique key, and stops counting the row as parked. */
  settle(row: Readonly<Row>): Row {
    this.release(row);
    return { [this.key.column]: row[this.key.column] ?? null };
  }

  release(row: Readonly<Row>): void {
    this.parked.delete(keyOf(this.key.table, row));
  }

  /** Parks the stored rows whose unique keys these complete rows want. Two rows that want the same key are a fault. */
  async clear(db: Db, rows: readonly Readonly<Row>[]): Promise<Fault[]> {
    const { key } = this;
    const claimants = new Map<string | undefined, Readonly<Row>>();
    const faults: Fault[] = [];
    for (const row of rows.filter(key.of)) {
      if (claimants.has(key.of(row))) faults.push(this.refusal(row));
      claimants.set(key.of(row), row);
    }
    if (claimants.size === 0 || faults.length > 0) return faults;

    const held = key.heldByAny([...claimants.values()]);
    for (const holder of (await sql<Row>`select * from ${sql.table(key.table)} where ${held}`.execute(db)).rows) {
      const claimant = claimants.get(key.of(holder));
      if (!claimant || keyOf(key.table, claimant) === keyOf(key.table, holder)) continue;
      this.parked.set(keyOf(key.table, holder), { original: holder, claimant });
      await updateRow(db, key.table, holder, { [key.column]: randomUUID() });
    }
    return [];
  }

  /** Returns a fault for each row that took the key of a row which is still parked. */
  faults(): Fault[] {
    return [...this.parked.values()].map(({ claimant }) => this.refusal(claimant));
  }

  private refusal(row: Readonly<Row>): Fault {
    return fault(this.key.table, row, this.key.column, this.key.taken(row));
  }
}
