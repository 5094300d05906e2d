import type { Expression, SqlBool } from 'kysely';
import type { Connection, DialectName, Run } from './connection.js';
import { KNOWN_COLUMNS } from './tables.js';

export interface Column {
  /** As our code spells it. */
  readonly name: string;
  /** As the database spells it. */
  readonly stored: string;
  readonly type: string;
}

interface Table {
  readonly stored: string;
  /** By lower-case name. */
  readonly columns: Map<string, Column>;
}

/** The tables and columns that a database really has under one prefix. Names match in any case. */
export class Schema {
  private constructor(
    readonly dialect: DialectName,
    readonly prefix: string,
    private readonly tables: ReadonlyMap<string, Table>,
    /** Two schemas are the same if their fingerprints are. */
    readonly fingerprint: string,
    /** A further condition that a page `p` must meet to be shown. Only a snapshot of a site with a schedule has one. */
    readonly pageFilter?: Expression<SqlBool>,
  ) {}

  static async read({ dialect, catalog }: Connection, run: Run, prefix: string): Promise<Schema> {
    const { rows } = await run(catalog.columns, []);
    const ours = rows.filter(({ owner }) => String(owner).toLowerCase().startsWith(prefix.toLowerCase()));
    const tables = new Map<string, Table>();
    for (const { owner, name, type } of ours) {
      const key = String(owner).slice(prefix.length).toLowerCase();
      const table = tables.get(key) ?? { stored: String(owner), columns: new Map() };
      const stored = String(name);
      const known = KNOWN_COLUMNS.find((column) => column.toLowerCase() === stored.toLowerCase());
      table.columns.set(stored.toLowerCase(), { name: known ?? stored, stored, type: String(type).toLowerCase() });
      tables.set(key, table);
    }
    return new Schema(dialect, prefix, tables, JSON.stringify(ours));
  }

  withPageFilter(filter: Expression<SqlBool>): Schema {
    return new Schema(this.dialect, this.prefix, this.tables, this.fingerprint, filter);
  }

  /** A database is `adopted` if it has a site's tables, but our migrations have never run on it. */
  get origin(): 'empty' | 'adopted' | 'ours' {
    if (this.has('pagelookup_migrations')) return 'ours';
    return ['lang', 'structure', 'pages'].some((table) => this.has(table)) ? 'adopted' : 'empty';
  }

  has(table: string, ...columns: string[]): boolean {
    return this.tables.has(table) && columns.every((column) => this.column(table, column));
  }

  column(table: string, name: string): Column | undefined {
    return this.tables.get(table)?.columns.get(name.toLowerCase());
  }

  columns(table: string): string[] {
    return [...(this.tables.get(table)?.columns.values() ?? [])].map(({ name }) => name);
  }

  /** The name that a table has in the database, or will get. */
  storedTable(table: string): string {
    return this.tables.get(table)?.stored ?? this.unquoted(this.prefix + table);
  }

  /** The spelling that one of `KNOWN_COLUMNS` has in the database, or will get. */
  storedColumn(name: string): string {
    const found = ['pages', 'structure', 'lang', 'loops', 'values'].map((table) => this.column(table, name));
    return found.find(Boolean)?.stored ?? this.unquoted(name);
  }

  /** PostgreSQL lower-cases unquoted names. We store names that way, so that SQL for the Perl module still works. */
  private unquoted(name: string): string {
    return this.dialect === 'postgres' ? name.toLowerCase() : name;
  }
}
