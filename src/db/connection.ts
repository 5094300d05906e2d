import type { Dialect } from 'kysely';
import type { Row } from './tables.js';

export type DialectName = 'sqlite' | 'postgres' | 'mysql';

/** Runs a statement. `hot` marks the few that most requests run, which may miss what was committed a moment ago. */
export type Run = (sql: string, parameters: readonly unknown[], hot?: boolean) => Outcome | Promise<Outcome>;

export interface Outcome {
  readonly rows: Row[];
  readonly changed?: number;
}

/** What differs between SQLite, PostgreSQL and MySQL. Every failure is a `PageLookupError` without the password. */
export interface Connection {
  readonly dialect: DialectName;
  /** The database's address, fit to print. */
  readonly label: string;
  readonly kysely: Omit<Dialect, 'createDriver'>;
  readonly catalog: Catalog;
  /** Whether it is known that nothing can be written, as with a SQLite file in a read-only folder. */
  readonly readOnly?: boolean;
  /** Runs a statement that writes nothing, within a time-out. It never sees an open transaction's rows. */
  readonly read: Run;
  /** Like `read`, for a statement that may take seconds. It exists only where `read` blocks the event loop. */
  readonly readApart?: Run;
  /** A value that changes with every commit by another connection. It exists only where the database keeps one. */
  commits?(): Promise<string>;
  /** Commits if `work` succeeds. Transactions that name the same lock run one at a time, across all nodes. */
  transaction<T>(work: (run: Run) => Promise<T>, lock?: string): Promise<T>;
  close(): Promise<void>;
}

/** Statements that describe the database. */
export interface Catalog {
  /** `owner` (the table or view), `name` and `type` of every column, in the table's order. */
  readonly columns: string;
  /** `owner`, `name`, `isUnique` and `part` (a column) of every index on whole columns, in the index's order. */
  readonly indexes: string;
  /** The `name` of every trigger that is enabled. */
  readonly triggers: string;
}
