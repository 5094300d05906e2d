import type { Connection, Run } from './connection.js';
import { Queries } from './queries.js';
import { Schema } from './schema.js';

export interface Index {
  /** The table's name in the database. */
  readonly table: string;
  readonly name: string;
  readonly unique: boolean;
  /** In lower case. */
  readonly columns: string[];
}

/** One site's tables, which are those with this prefix on this connection. */
export class Database {
  private readonly queriesApart = new WeakMap<Schema, Queries>();

  constructor(
    readonly connection: Connection,
    readonly prefix: string,
  ) {}

  /** Reads the schema as it is now. If it has not changed, this returns `known`, which keeps its prepared queries. */
  async inspect(known?: Queries, run: Run = this.connection.read): Promise<Queries> {
    const schema = await Schema.read(this.connection, run, this.prefix);
    return known?.schema.fingerprint === schema.fingerprint ? known : new Queries(this.connection, run, schema);
  }

  /** Queries for reads that may take seconds. They do not block the event loop. */
  apart(schema: Schema): Queries {
    const { connection } = this;
    const queries =
      this.queriesApart.get(schema) ?? new Queries(connection, connection.readApart ?? connection.read, schema);
    this.queriesApart.set(schema, queries);
    return queries;
  }

  /** A transaction for content or the schema. Only one of these runs at a time, across all nodes. */
  exclusively<T>(work: (queries: Queries, run: Run) => Promise<T>): Promise<T> {
    const lock = `pagelookup ${this.prefix}`;
    return this.connection.transaction(async (run) => work(await this.inspect(undefined, run), run), lock);
  }

  /** A transaction for tables that are not content. On a server it does not wait for those who write content. */
  transaction<T>(schema: Schema, work: (queries: Queries) => Promise<T>): Promise<T> {
    return this.connection.transaction((run) => work(new Queries(this.connection, run, schema)));
  }

  async indexes(run: Run = this.connection.read): Promise<Index[]> {
    const indexes = new Map<string, Index>();
    for (const { owner, name, isUnique, part } of (await run(this.connection.catalog.indexes, [])).rows) {
      const key = `${owner}.${name}`;
      const index = indexes.get(key) ?? {
        table: String(owner),
        name: String(name),
        unique: Boolean(isUnique),
        columns: [],
      };
      index.columns.push(String(part).toLowerCase());
      indexes.set(key, index);
    }
    return [...indexes.values()];
  }

  async triggers(run: Run = this.connection.read): Promise<Set<string>> {
    const { rows } = await run(this.connection.catalog.triggers, []);
    return new Set(rows.map(({ name }) => String(name)));
  }
}
