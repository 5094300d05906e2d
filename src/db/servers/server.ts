import type { Dialect } from 'kysely';
import type { Catalog, DialectName, Outcome, Run } from '../connection.js';

/** How long connecting may take, unless the address says otherwise. */
export const CONNECT_TIMEOUT_MS = 2_000;

/** One network connection to a database server. */
export interface Session {
  run(sql: string, parameters: readonly unknown[]): Promise<Outcome>;
  /** Ends the session in an orderly way. */
  close(): Promise<void>;
  /** Drops the connection at once. The server then rolls back its transaction and frees its locks. */
  destroy(): void;
}

/** What an error of a driver means. */
export interface Diagnosis {
  /**
   * - `lost`: the session has ended, but a new one may work.
   * - `unreachable`: the server is too busy, or gave the statement up.
   * - `misfit`: a value cannot be converted. It may be a parameter, or it may be stored.
   * - `failed`: the server refused the statement for any other reason.
   */
  readonly kind: 'lost' | 'unreachable' | 'misfit' | 'failed';
  /** Sentences to print after the server's own message. */
  readonly advice?: string | undefined;
}

/** What `ServerConnection` needs from PostgreSQL's or MySQL's driver. */
export interface Server {
  readonly dialect: DialectName;
  readonly kysely: Omit<Dialect, 'createDriver'>;
  readonly catalog: Catalog;
  readonly connectTimeoutMs: number;
  open(): Promise<Session>;
  begin(run: Run, lock: string | undefined): Promise<void>;
  /** Undoes the settings of `begin` that outlast the transaction. */
  reset?(run: Run): Promise<void>;
  /** Stops the running statement that starts with this text. `run` is another session's. */
  cancel(run: Run, start: string): Promise<void>;
  diagnose(error: unknown): Diagnosis;
  /** Whether this parameter could be one that a column cannot hold. */
  mayMisfit(parameter: unknown): boolean;
  /** A statement that checks the parameters of this query against its columns, and reads no row. */
  parameterCheck(query: string): string;
}
