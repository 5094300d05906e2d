import {
  type ColumnDefinitionBuilder,
  type CompiledQuery,
  type CreateIndexBuilder,
  type CreateTableBuilder,
  type RawBuilder,
  sql,
} from 'kysely';
import type { DialectName } from './connection.js';
import type { Index } from './database.js';
import type { Queries } from './queries.js';
import type { Schema } from './schema.js';
import type { Db } from './tables.js';

/** `key(n)` is text of up to n characters that can be indexed and is compared exactly. `text` may be any length. */
export type ColumnType = 'integer' | 'bigint' | 'double precision' | 'date' | 'text' | `key(${number})`;

export interface ColumnSpec {
  readonly type: ColumnType;
  readonly required?: boolean;
  readonly default?: string | number;
  /** The value for existing rows when the column is added to an adopted table. Without it they get `default`. */
  readonly fill?: RawBuilder<unknown>;
}

export interface Step {
  readonly query: CompiledQuery;
  /** If the account may not do this, the migration skips it and gives this warning. */
  readonly ifDenied?: string;
}

/** Columns that are about to become unique in a table that has rows already. */
export interface NewKey {
  readonly table: string;
  readonly columns: readonly string[];
}

/**
 * The statements that a migration needs on this database. It plans only what is missing, so the same migration
 * makes a new database, upgrades an adopted one, and finishes what MySQL was stopped in the middle of.
 * Released migrations rely on these methods: what they plan never changes.
 */
export class MigrationPlan {
  readonly steps: Step[] = [];
  readonly newKeys: NewKey[] = [];
  readonly db: Db;
  readonly schema: Schema;
  readonly dialect: DialectName;

  constructor(
    queries: Queries,
    private readonly indexes: readonly Index[],
    readonly triggers: ReadonlySet<string>,
  ) {
    this.db = queries.db;
    this.schema = queries.schema;
    this.dialect = queries.schema.dialect;
  }

  add(statement: RawBuilder<unknown> | { compile(): CompiledQuery }, ifDenied?: string): void {
    this.steps.push({ query: statement.compile(this.db), ifDenied });
  }

  /** A name for an index, trigger or function that carries the prefix. */
  name(table: string, suffix: string): string {
    return `${this.schema.storedTable(table)}_${suffix}`;
  }

  table(table: string, columns: Readonly<Record<string, ColumnSpec>>, primaryKey: readonly string[] = []): void {
    if (this.schema.has(table)) {
      for (const [name, spec] of Object.entries(columns)) this.column(table, name, spec);
      if (primaryKey.length > 0) this.unique(table, 'key', primaryKey);
      return;
    }
    let create: CreateTableBuilder<string, string> = this.db.schema.createTable(table);
    for (const [name, spec] of Object.entries(columns)) {
      create = create.addColumn(name, columnType(this.dialect, spec.type), (column) => define(column, spec));
    }
    if (primaryKey.length > 0) create = create.addPrimaryKeyConstraint(this.name(table, 'key'), [...primaryKey]);
    this.add(this.dialect === 'mysql' ? create.modifyEnd(sql`engine = InnoDB`) : create);
  }

  column(table: string, name: string, spec: ColumnSpec): void {
    if (this.schema.has(table, name)) return;
    const addable = { ...spec, required: spec.required && spec.default !== undefined };
    const type = columnType(this.dialect, spec.type);
    this.add(this.db.schema.alterTable(table).addColumn(name, type, (column) => define(column, addable)));
    if (spec.fill !== undefined) this.add(sql`update ${sql.table(table)} set ${sql.id(name)} = ${spec.fill}`);
  }

  /** Whether an index starts with these columns. */
  hasIndex(table: string, columns: readonly string[]): boolean {
    return this.indexesOf(table).some((index) => columns.every((name, at) => index.columns[at] === name.toLowerCase()));
  }

  index(table: string, suffix: string, columns: readonly string[]): void {
    if (!this.hasIndex(table, columns)) this.add(this.createIndex(table, suffix, columns));
  }

  unique(table: string, suffix: string, columns: readonly string[]): void {
    const wanted = String(columns.map((name) => name.toLowerCase()).sort());
    if (this.indexesOf(table).some((index) => index.unique && String(index.columns.toSorted()) === wanted)) return;
    this.newKey(table, columns);
    this.add(this.createIndex(table, suffix, columns).unique());
  }

  /** Makes the migration fail, before it changes anything, if two rows have the same values in these columns. */
  newKey(table: string, columns: readonly string[]): void {
    if (this.schema.has(table, ...columns)) this.newKeys.push({ table, columns });
  }

  /**
   * On PostgreSQL, takes those of these tables that exist for the rest of the migration. It gets all of them or lets
   * go and tries again, because taking one after another would deadlock with the queries of a running site.
   */
  lockTables(tables: readonly string[]): void {
    const present = tables.filter((table) => this.schema.has(table)).map((table) => sql.table(table));
    if (this.dialect !== 'postgres' || present.length === 0) return;
    this.add(sql`do $$ declare usual text := current_setting('lock_timeout'); begin
      perform set_config('lock_timeout', '100ms', true);
      loop
        begin lock table ${sql.join(present)}; exit;
        exception when lock_not_available or deadlock_detected then perform pg_sleep(0.2); end;
      end loop;
      perform set_config('lock_timeout', usual, true); end $$`);
  }

  indexesOf(table: string): Index[] {
    return this.indexes.filter((index) => index.table === this.schema.storedTable(table));
  }

  private createIndex(table: string, suffix: string, columns: readonly string[]): CreateIndexBuilder<string> {
    return this.db.schema
      .createIndex(this.name(table, suffix))
      .on(table)
      .columns([...columns]);
  }
}

export function columnType(dialect: DialectName, type: ColumnType): RawBuilder<unknown> {
  const length = /^key\((\d+)\)$/.exec(type)?.[1];
  if (!length && type !== 'text') return sql.raw(type);
  if (dialect !== 'mysql') return sql`text`;
  return sql.raw(`${length ? `varchar(${length})` : 'longtext'} character set utf8mb4 collate utf8mb4_bin`);
}

function define(column: ColumnDefinitionBuilder, spec: ColumnSpec): ColumnDefinitionBuilder {
  const defaulted = spec.default === undefined ? column : column.defaultTo(spec.default);
  return spec.required ? defaulted.notNull() : defaulted;
}
