import { randomUUID } from 'node:crypto';
import type { Outcome } from '../connection.js';
import { Semaphore } from './semaphore.js';
import type { Server, Session } from './server.js';
import { TimeOut, within } from './within.js';

/** How many sessions may be lent out. A tenth is opened only to stop abandoned statements. */
const SIZE = 9;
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
  /** The comments of statements that timed out and may still be running. Each keeps its permit until it is stopped. */
  private readonly abandoned: string[] = [];
  private cancelling = Promise.resolve();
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
    await Promise.all([...this.idle.splice(0).map(retire), this.cancelling]);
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
        if (reason instanceof TimeOut) {
          this.abandoned.push(comment);
          this.cancelling = this.cancelling.then(() => this.cancelAbandoned());
        } else this.permits.release();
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
  private async cancelAbandoned(): Promise<void> {
    if (this.abandoned.length === 0) return;
    // The callers have their errors already, and a server that cannot be reached cannot be asked.
    const session = await this.open().catch(ignore);
    const comments = this.abandoned.splice(0);
    if (session) {
      await within(CLOSE_TIMEOUT_MS, this.cancel(session, comments)).catch(ignore);
      await retire({ session });
    }
    for (const _ of comments) this.permits.release();
  }

  private async cancel(session: Session, comments: readonly string[]): Promise<void> {
    // A statement that ends by itself at this moment can make its cancellation fail.
    for (const comment of comments) await this.server.cancel(session.run, comment).catch(ignore);
  }
}

/** A server that hangs must not keep the program from ending. */
function retire({ session, idleTimer }: Omit<Member, 'comment'>): Promise<void> {
  clearTimeout(idleTimer);
  return within(CLOSE_TIMEOUT_MS, session.close()).catch(() => session.destroy());
}

function ignore(): undefined {
  return undefined;
}
