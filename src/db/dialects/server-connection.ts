import type { Dialect } from 'kysely';
import { codeOf, messageOf, PageLookupError } from '../../errors.js';
import type { Catalog, Connection, DialectName, Outcome, Run } from '../connection.js';

export const CONNECT_TIMEOUT_MS = 2_000;
export const READ_TIMEOUT_MS = 3_000;
const WRITE_TIMEOUT_MS = 600_000;
export const POOL_SIZE = 10;

/** One connection out of a pool. */
export interface Session {
  run(sql: string, parameters: readonly unknown[]): Promise<Outcome>;
  release(): void;
  destroy(): void;
}

/** What a database server's driver has to provide. */
export interface Server {
  readonly dialect: DialectName;
  readonly kysely: Omit<Dialect, 'createDriver'>;
  readonly catalog: Catalog;
  acquire(): Promise<Session>;
  begin(run: Run, lock: string | undefined): Promise<void>;
  /** Undoes what `begin` did to the session beyond the transaction. */
  reset?(run: Run): Promise<void>;
  /** `misfit`: a parameter is something that its column cannot hold. */
  diagnose(error: unknown): 'away' | 'misfit' | 'failed';
  end(): Promise<void>;
}

/** Time-outs, transactions and errors, the same for PostgreSQL and MySQL. */
export class ServerConnection implements Connection {
  readonly dialect: DialectName;
  readonly kysely: Omit<Dialect, 'createDriver'>;
  readonly catalog: Catalog;
  readonly label: string;

  constructor(
    address: URL,
    private readonly server: Server,
  ) {
    this.dialect = server.dialect;
    this.kysely = server.kysely;
    this.catalog = server.catalog;
    this.label = `${address.protocol}//${address.username && `${address.username}@`}${address.host}${address.pathname}`;
  }

  readonly read: Run = async (sql, parameters) => {
    const session = await this.acquire();
    try {
      const outcome = await within(READ_TIMEOUT_MS, session.run(sql, parameters));
      session.release();
      return outcome;
    } catch (error) {
      const diagnosis = this.diagnose(error);
      if (diagnosis === 'away') session.destroy();
      else session.release();
      if (diagnosis === 'misfit') return { rows: [] };
      throw this.failure(error, diagnosis === 'away');
    }
  };

  async transaction<T>(work: (run: Run) => Promise<T>, lock?: string): Promise<T> {
    const session = await this.acquire();
    const run: Run = (sql, parameters) =>
      within(WRITE_TIMEOUT_MS, session.run(sql, parameters)).catch((error) => {
        throw this.failure(error, this.diagnose(error) === 'away');
      });
    try {
      await this.server.begin(run, lock);
      const result = await work(run);
      await run('commit', []);
      await this.server.reset?.(run);
      session.release();
      return result;
    } catch (error) {
      // The server rolls back and drops the locks of a session that ends.
      session.destroy();
      throw error;
    }
  }

  async close(): Promise<void> {
    // A server that hangs must not keep us from stopping.
    await within(READ_TIMEOUT_MS, this.server.end()).catch(() => undefined);
  }

  private async acquire(): Promise<Session> {
    const wanted = this.server.acquire();
    try {
      return await within(CONNECT_TIMEOUT_MS, wanted);
    } catch (error) {
      wanted.then(
        (late) => late.release(),
        () => undefined,
      );
      throw this.failure(error, true);
    }
  }

  private diagnose(error: unknown): ReturnType<Server['diagnose']> {
    return error instanceof TimeOut ? 'away' : this.server.diagnose(error);
  }

  private failure(cause: unknown, away: boolean): PageLookupError {
    const reason = messageOf(cause) || codeOf(cause);
    return away
      ? new PageLookupError('DATABASE_UNAVAILABLE', `${this.label} cannot be reached: ${reason}`, { cause })
      : new PageLookupError('DATABASE_FAILED', `${this.label}: ${reason}`, { cause });
  }
}

export function parseAddress(url: string): URL {
  const address = URL.parse(url);
  // An unescaped "/", "?" or "#" in a password ends the host early and leaves the "@" behind it.
  const isWhole = address && !`${address.pathname}${address.hash}`.includes('@') && !/^[^=]*@/.test(address.search);
  if (isWhole && isDecodable(address.username + address.password + address.pathname)) return address;
  const message = 'The database address is not a URL. Percent-encode any of / ? # % in its password.';
  throw new PageLookupError('CONFIG_INVALID', message);
}

function isDecodable(text: string): boolean {
  try {
    decodeURIComponent(text);
    return true;
  } catch {
    return false;
  }
}

class TimeOut extends Error {}

function within<T>(milliseconds: number, work: Promise<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(new TimeOut(`no answer in ${milliseconds / 1000} s`)), milliseconds);
    work.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}
