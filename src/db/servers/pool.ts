import { randomUUID } from 'node:crypto';
import type { Outcome } from '../connection.js';
import { Semaphore } from './semaphore.js';
import type { Server, Session } from './server.js';
import { TimeOut, within } from './within.js';

const SIZE = 10;
const IDLE_MS = 10_000;
const CLOSE_TIMEOUT_MS = 3_000;

/** A session that is lent out. Its borrower calls either `release` or `discard`, once. */
export interface Lease {
  /** Whether the session has waited in the pool, where the server may have dropped it unnoticed. */
  readonly reused: boolean;
  run(sql: string, parameters: readonly unknown[]): Promise<Outcome>;
  release(): void;
  /** Ends the session. After a `TimeOut`, it also has the server stop the statement. */
  discard(reason: unknown): void;
}

interface Member {
  readonly session: Session;
  /** A comment that starts each of its statements. It finds them on the server, even behind a pooler. */
  readonly comment: string;
  idleTimer?: NodeJS.Timeout;
}

/** The sessions with one server. The drivers' own pools cannot fall back from TLS, or stop an abandoned statement. */
export class Pool {
  private readonly permits = new Semaphore(SIZE);
  private readonly idle: Member[] = [];
  private readonly cancellations = new Set<Promise<void>>();
  private closed = false;

  constructor(private readonly server: Server) {}

  async lease(): Promise<Lease> {
    if (this.closed) throw new Error('the connection has been closed');
    await this.permits.acquire(this.server.connectTimeoutMs);
    try {
      const waiting = this.idle.pop();
      clearTimeout(waiting?.idleTimer);
      const member = waiting ?? { session: await this.open(), comment: `/* pagelookup ${randomUUID()} */ ` };
      return this.lend(member, waiting !== undefined);
    } catch (error) {
      this.permits.release();
      throw error;
    }
  }

  /** Waits a short while for the sessions that are lent out. Any that come back later are closed then. */
  async close(): Promise<void> {
    if (this.closed) return;
    this.closed = true;
    await Promise.allSettled(Array.from({ length: SIZE }, () => this.permits.acquire(CLOSE_TIMEOUT_MS)));
    await Promise.all([...this.idle.splice(0).map(retire), ...this.cancellations]);
  }

  private lend(member: Member, reused: boolean): Lease {
    const { session, comment } = member;
    return {
      reused,
      run: (sql, parameters) => session.run(comment + sql, parameters),
      release: () => {
        if (this.closed) void retire(member);
        else this.keep(member);
        this.permits.release();
      },
      discard: (reason) => {
        session.destroy();
        this.permits.release();
        if (!(reason instanceof TimeOut)) return;
        const cancelling = this.cancel(comment).finally(() => this.cancellations.delete(cancelling));
        this.cancellations.add(cancelling);
      },
    };
  }

  private keep(member: Member): void {
    this.idle.push(member);
    member.idleTimer = setTimeout(() => {
      this.idle.splice(this.idle.indexOf(member), 1);
      void retire(member);
    }, IDLE_MS);
  }

  private async open(): Promise<Session> {
    const opening = this.server.open();
    try {
      return await within(this.server.connectTimeoutMs, opening);
    } catch (error) {
      opening.then((late) => late.destroy(), ignore);
      throw error;
    }
  }

  /** A server does not notice that a client has left until the client's statement is done. */
  private async cancel(comment: string): Promise<void> {
    // The caller has its error already, and a server that cannot be reached cannot be asked.
    const session = await this.open().catch(ignore);
    if (!session) return;
    await within(CLOSE_TIMEOUT_MS, this.server.cancel(session.run, comment)).catch(ignore);
    await retire({ session, comment });
  }
}

/** A server that hangs must not keep the program from ending. */
function retire({ session, idleTimer }: Member): Promise<void> {
  clearTimeout(idleTimer);
  return within(CLOSE_TIMEOUT_MS, session.close()).catch(() => session.destroy());
}

function ignore(): undefined {
  return undefined;
}
