import type { Dialect } from 'kysely';
import { codeOf, messageOf, PageLookupError } from '../../errors.js';
import type { Catalog, Connection, DialectName, Run } from '../connection.js';
import { type Lease, Pool } from './pool.js';
import { readDespiteMisfits } from './read-despite-misfits.js';
import { Semaphore } from './semaphore.js';
import type { Diagnosis, Server } from './server.js';
import { TimeOut, within } from './within.js';

const READ_TIMEOUT_MS = 3_000;
const WRITE_TIMEOUT_MS = 600_000;
/** How many transactions that name no lock may be open at a time. */
const UNLOCKED_TRANSACTIONS = 3;

/** Time-outs, transactions and errors, which are the same for PostgreSQL and MySQL. */
export class ServerConnection implements Connection {
  readonly dialect: DialectName;
  readonly kysely: Omit<Dialect, 'createDriver'>;
  readonly catalog: Catalog;
  private readonly pool: Pool;
  /** Writers queue here, by lock, before they take a session. So however many wait, readers still find one. */
  private readonly writers = new Map<string | undefined, Semaphore>();

  constructor(
    readonly label: string,
    private readonly server: Server,
  ) {
    this.dialect = server.dialect;
    this.kysely = server.kysely;
    this.catalog = server.catalog;
    this.pool = new Pool(server);
  }

  readonly read: Run = async (sql, parameters) => {
    const { lease, result } = await this.start((run) =>
      within(READ_TIMEOUT_MS, readDespiteMisfits(this.server, run, sql, parameters)),
    );
    lease.release();
    return result;
  };

  async transaction<T>(work: (run: Run) => Promise<T>, lock?: string): Promise<T> {
    const queue = this.writers.get(lock) ?? new Semaphore(lock === undefined ? UNLOCKED_TRANSACTIONS : 1);
    this.writers.set(lock, queue);
    await queue.acquire();
    return this.transact(work, lock).finally(() => queue.release());
  }

  close(): Promise<void> {
    return this.pool.close();
  }

  private async transact<T>(work: (run: Run) => Promise<T>, lock: string | undefined): Promise<T> {
    const { lease } = await this.start((run) => within(WRITE_TIMEOUT_MS, this.server.begin(run, lock)));
    const run: Run = (sql, parameters) =>
      within(WRITE_TIMEOUT_MS, lease.run(sql, parameters)).catch((error) => {
        throw this.failure(error, this.diagnose(error));
      });
    try {
      const result = await work(run);
      await run('commit', []);
      await this.server.reset?.(run);
      lease.release();
      return result;
    } catch (error) {
      // Ending the session rolls the transaction back.
      lease.discard(error instanceof PageLookupError ? error.cause : error);
      throw error;
    }
  }

  /**
   * Takes a session and does the first work on it, which must write nothing. If the server dropped that session while
   * it was idle, as in a restart, the work is done again on another.
   */
  private async start<T>(work: (run: Lease['run']) => Promise<T>): Promise<{ lease: Lease; result: T }> {
    const lease = await this.pool.lease().catch((error) => {
      throw this.failure(error, { kind: 'unreachable' });
    });
    try {
      return { lease, result: await work(lease.run) };
    } catch (error) {
      const diagnosis = this.diagnose(error);
      lease.discard(error);
      if (diagnosis.kind === 'lost' && lease.reused) return this.start(work);
      throw this.failure(error, diagnosis);
    }
  }

  private diagnose(error: unknown): Diagnosis {
    return error instanceof TimeOut ? { kind: 'unreachable' } : this.server.diagnose(error);
  }

  private failure(cause: unknown, { kind, advice }: Diagnosis): PageLookupError {
    const reason = [messageOf(cause) || codeOf(cause), advice].filter(Boolean).join('. ');
    return kind === 'lost' || kind === 'unreachable'
      ? new PageLookupError('DATABASE_UNAVAILABLE', `${this.label} cannot be reached: ${reason}`, { cause })
      : new PageLookupError('DATABASE_FAILED', `${this.label}: ${reason}`, { cause });
  }
}
