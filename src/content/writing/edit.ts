import { columnType } from '../../db/migration-plan.js';
import type { Queries } from '../../db/queries.js';
import type { Row } from '../../db/tables.js';
import { PageLookupError } from '../../errors.js';
import { foldPath } from '../page-id.js';
import { indexScheduleColumn, isScheduleColumn } from '../scheduling/schedule-columns.js';
import { DeferredUniqueKey, POSITION_KEY, URL_KEY } from './deferred-unique-key.js';
import { ContentError, type Fault, fault } from './fault.js';
import { batches, keyOf, sameValue, type TableName } from './keys.js';
import { References } from './references.js';
import { bodyFaults, columnNameFault, newRowFaults, rowFaults } from './row-rules.js';
import { SideEffects } from './side-effects.js';
import { deleteRow, insertRows, renumberRows, selectRows, updateRow } from './stored-rows.js';

/** One row that an edit really changed. */
export interface RowChange {
  readonly table: TableName;
  readonly before: Readonly<Row> | undefined;
  readonly after: Readonly<Row> | undefined;
}

interface Write {
  readonly before: Row | undefined;
  readonly after: Row;
  /** Whether the row gets a new URL or a new position in the tree. */
  readonly moves: boolean;
  readonly set: Row;
}

/**
 * Changes content inside the transaction of `Content.write`. Rows may come in any order and in any number of calls,
 * because the rules between them are checked at the end. A broken rule throws a `ContentError`.
 */
export class Edit {
  private readonly uniqueKeys: Partial<Record<TableName, DeferredUniqueKey>> = {
    pages: new DeferredUniqueKey(URL_KEY),
    structure: new DeferredUniqueKey(POSITION_KEY),
  };
  private readonly references = new References();
  private readonly sideEffects = new SideEffects();
  private wroteRows = false;
  private finished = false;

  constructor(
    /** Use these queries to read inside the transaction, and to write tables that are not content. */
    public queries: Queries,
    private readonly inspect: () => Promise<Queries>,
  ) {}

  /** Adds the text columns that a table lacks. It must come first, because MySQL commits when a table is altered. */
  async addColumns(table: TableName, names: Iterable<string>): Promise<void> {
    for (const name of names) {
      const { db, schema } = this.queries;
      if (schema.has(table, name)) continue;
      if (this.wroteRows) throw new TypeError('Add columns before writing rows.');
      const reason = columnNameFault(name);
      if (reason) throw new PageLookupError('CONTENT_INVALID', reason);
      await db.schema.alterTable(table).addColumn(name, columnType(schema.dialect, 'text')).execute();
      if (table === 'pages' && isScheduleColumn(name)) await indexScheduleColumn(this.queries, name);
      this.queries = await this.inspect();
    }
  }

  /** Reads the stored rows with these keys. The result is keyed by `keyOf`. */
  async get(table: TableName, keys: readonly Readonly<Row>[]): Promise<Map<string, Row>> {
    const rows = await selectRows(this.queries.db, table, keys);
    for (const [key, row] of rows) rows.set(key, this.uniqueKeys[table]?.unparked(row) ?? row);
    return rows;
  }

  /**
   * Adds or updates rows by their key. A column that a row leaves out keeps its value, or gets its default.
   * A page's `lastmod` moves to today when its content changes, unless this edit states one.
   */
  async put(table: TableName, rows: Iterable<Readonly<Row>>): Promise<RowChange[]> {
    const changes: RowChange[] = [];
    for (const batch of batches(rows)) {
      const wanted = new Map<string, Row>();
      for (const row of batch.map((given) => this.normal(table, given))) {
        const key = keyOf(table, row);
        wanted.set(key, Object.assign(wanted.get(key) ?? row, row));
      }
      changes.push(...(await this.putBatch(table, wanted)));
    }
    return changes;
  }

  async remove(table: TableName, keys: readonly Readonly<Row>[]): Promise<RowChange[]> {
    const rows = [...(await this.get(table, keys)).values()];
    for (const row of rows) {
      this.wroteRows = true;
      await deleteRow(this.queries.db, table, row);
      this.uniqueKeys[table]?.release(row);
      this.references.removed(table, row);
      this.sideEffects.removed(table, row);
    }
    return rows.map((before) => ({ table, before, after: undefined }));
  }

  /** Changes pages' ids in all their rows. `moves` maps old to new. Call it before any row is written. */
  async renumber(moves: ReadonlyMap<number, number>): Promise<void> {
    if (this.wroteRows) throw new TypeError('Renumber before writing rows.');
    this.wroteRows = true;
    await renumberRows(this.queries.db, moves);
  }

  /**
   * Adds redirects and dates, and checks the rules between rows. `Content.write` calls this at the end. To catch what
   * it throws, call it yourself as the last step.
   */
  async finish(): Promise<void> {
    if (this.finished) return;
    refuse(Object.values(this.uniqueKeys).flatMap((uniqueKey) => uniqueKey.faults()));
    await this.sideEffects.apply(this.queries.db);
    refuse(await this.references.faults(this.queries.db));
    this.finished = true;
  }

  private async putBatch(table: TableName, wanted: ReadonlyMap<string, Row>): Promise<RowChange[]> {
    const { db } = this.queries;
    const uniqueKey = this.uniqueKeys[table];
    const stored = await this.get(table, [...wanted.values()]);
    refuse([...wanted].flatMap(([key, row]) => this.faults(table, row, stored.get(key))));

    const writes = [...wanted].flatMap(([key, row]): Write | [] => {
      this.sideEffects.stated(table, row);
      const before = stored.get(key);
      const after = before ? { ...before, ...row } : row;
      const moves = uniqueKey?.moves(before, row) ?? false;
      if (!before) return { before, after, moves, set: row };
      const differing = Object.entries(row).filter(([column, value]) => !sameValue(column, before[column], value));
      return !moves && differing.length === 0 ? [] : { before, after, moves, set: Object.fromEntries(differing) };
    });
    const moving = writes.filter(({ moves }) => moves).map(({ after }) => after);
    refuse((await uniqueKey?.clear(db, moving)) ?? []);

    for (const { before, after, moves, set } of writes) {
      this.wroteRows = true;
      if (before) await updateRow(db, table, before, moves ? { ...set, ...uniqueKey?.settle(after) } : set);
      this.references.wrote(table, after, before);
      this.sideEffects.wrote(table, after, before);
    }
    await insertRows(
      db,
      table,
      writes.flatMap(({ before, after }) => (before ? [] : [after])),
    );
    return writes.map(({ before, after }) => ({ table, before, after }));
  }

  /** Spells a row's columns as the table does. A redirect's path is case-folded, so that it matches in any case. */
  private normal(table: TableName, given: Readonly<Row>): Row {
    const row: Row = {};
    for (const name in given) row[this.queries.schema.column(table, name)?.name ?? name] = given[name] ?? null;
    if (table === 'redirects') row.path = foldPath(String(row.path ?? ''));
    return row;
  }

  private faults(table: TableName, row: Row, before: Row | undefined): Fault[] {
    const { schema } = this.queries;
    const faults = before ? rowFaults(table, row) : newRowFaults(table, row);
    if (table === 'pages') faults.push(...bodyFaults(row, before));
    for (const column in row) {
      if (!schema.has(table, column)) faults.push(fault(table, row, column, `The table has no column "${column}".`));
    }
    // The Perl module's manual recommends decimal(3,3) for priority, and that type cannot hold 1.
    const type = schema.column(table, 'priority')?.type ?? '';
    if (
      table === 'structure' &&
      Number(row.priority) === 1 &&
      schema.dialect !== 'sqlite' &&
      /\((\d+),\1\)/.test(type)
    ) {
      faults.push(
        fault(table, row, 'priority', `The column is a ${type}, which cannot hold 1. Use 0.999, or widen it.`),
      );
    }
    return faults;
  }
}

function refuse(faults: Fault[]): void {
  if (faults.length > 0) throw new ContentError(faults);
}
