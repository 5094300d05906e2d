import {
  type Compilable,
  type CompiledQuery,
  type DatabaseConnection,
  type Driver,
  DummyDriver,
  Kysely,
  type QueryResult,
  type RawBuilder,
  sql,
} from 'kysely';
import type { Connection, Outcome, Run } from './connection.js';
import { Naming } from './naming.js';
import type { Schema } from './schema.js';
import type { Db, Value } from './tables.js';

/** A query that is built once for each schema. Its values are `slot`s. */
export type Prepared<R> = (db: Db, schema: Schema) => Compilable<R>;

class Slot {
  constructor(readonly index: number) {}
}

/** Stands for the argument of `Queries.run` at this index. */
export function slot<T>(index: number): RawBuilder<T> {
  return sql<T>`${new Slot(index)}`;
}

/** Builds and runs queries for one schema, either outside any transaction or inside one. */
export class Queries {
  readonly db: Db;
  private readonly naming: Naming;
  private readonly compiled = new WeakMap<Prepared<unknown>, CompiledQuery>();

  constructor(
    private readonly connection: Connection,
    private readonly execute: Run,
    readonly schema: Schema,
  ) {
    this.naming = new Naming(schema);
    const createDriver = (): Driver => new RunDriver(execute, (outcome) => this.rowsOf(outcome));
    this.db = new Kysely({ dialect: { ...connection.kysely, createDriver }, plugins: [this.naming] });
  }

  /** Queries that run in the same way, but are built and prepared for another schema. */
  withSchema(schema: Schema): Queries {
    return new Queries(this.connection, this.execute, schema);
  }

  /** For queries on the path of every request, where building the SQL would cost more than running it. */
  async run<R>(query: Prepared<R>, ...values: Value[]): Promise<R[]> {
    let compiled = this.compiled.get(query);
    if (!compiled) {
      compiled = query(this.db, this.schema).compile();
      this.compiled.set(query, compiled);
    }
    const parameters = compiled.parameters.map((value) => (value instanceof Slot ? values[value.index] : value));
    return this.rowsOf(await this.execute(compiled.sql, parameters, true));
  }

  private rowsOf<R>({ rows }: Outcome): R[] {
    return rows.map(this.naming.ourRow) as R[];
  }
}

/** Hands Kysely's statements to a `Run`. Transactions belong to `Connection`. */
class RunDriver extends DummyDriver {
  constructor(
    private readonly run: Run,
    private readonly rowsOf: <R>(outcome: Outcome) => R[],
  ) {
    super();
  }

  override async acquireConnection(): Promise<DatabaseConnection> {
    return {
      executeQuery: async <R>(query: CompiledQuery): Promise<QueryResult<R>> => {
        const outcome = await this.run(query.sql, query.parameters);
        return { rows: this.rowsOf(outcome), numAffectedRows: BigInt(outcome.changed ?? 0) };
      },
      streamQuery: () => {
        throw new TypeError('Read in batches: a stream would hold a connection for as long as its reader takes.');
      },
    };
  }

  override async beginTransaction(): Promise<void> {
    throw new TypeError('Use Database.transaction.');
  }
}
