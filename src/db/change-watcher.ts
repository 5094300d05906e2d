import { setTimeout as sleep } from 'node:timers/promises';
import { contentVersion, hasChangeLog } from './change-log.js';
import type { Database } from './database.js';
import type { Queries } from './queries.js';

/** How long the result of a check is trusted, by the way in which changes are noticed. Cheap checks are made often. */
const TRUST_MS = { commits: 2, log: 50, expiry: 500 };
const SCHEMA_TRUST_MS = 500;
/** How long a request waits for a check before it goes on with what is known. Connecting anew takes longer. */
const WAIT_MS = { usually: 250, afterOutage: 1000 };

/** `revision` goes up when the database is known to have changed, and not when a value has only grown too old. */
export type Load<T> = (queries: Queries, revision: number) => Promise<T>;

/** One look at the database, which all requests that come meanwhile share. */
interface Check {
  readonly done: Promise<void>;
  /** Resolves when the check is done, or when requests should stop waiting for it. */
  readonly waited: Promise<unknown>;
  overdue: boolean;
}

/**
 * Holds a value that is loaded from the database, and loads it again when the database changes.
 * It checks only when the value is asked for.
 */
export class ChangeWatcher<T> {
  /** The error of the last check, if it failed. */
  outage: unknown;
  private state: { value: T; queries: Queries; version: string | undefined } | undefined;
  private commits: string | undefined;
  private revision = 0;
  private expiries = 0;
  private expiriesSeen = 0;
  private isLogged = false;
  private failuresInARow = 0;
  private trustedUntil = 0;
  private schemaTrustedUntil = 0;
  /** Until this time the database is taken to hang, and requests do not wait for a check. */
  private hangsUntil = 0;
  private running: Check | undefined;

  constructor(
    private readonly database: Database,
    private readonly load: Load<T>,
  ) {}

  /** Returns a promise only when it is time to check the database. */
  current(): T | Promise<T> {
    if (this.state && performance.now() < this.trustedUntil) return this.state.value;
    const check = this.check();
    if (!this.state || this.expiriesSeen < this.expiries) return this.afterExpiry();
    return check.overdue ? this.state.value : check.waited.then(() => this.known());
  }

  /** Call this after changing something: `current` will not return a value that was loaded before the call. */
  expire(): void {
    this.expiries++;
    this.trustedUntil = 0;
  }

  private async afterExpiry(): Promise<T> {
    const wanted = this.expiries;
    do await this.check().done;
    while (this.expiriesSeen < wanted);
    return this.known();
  }

  private known(): T {
    if (!this.state) throw this.outage;
    return this.state.value;
  }

  private check(): Check {
    if (this.running) return this.running;
    const limit = sleep(this.outage ? WAIT_MS.afterOutage : WAIT_MS.usually, undefined, { ref: false });
    const done = this.poll().finally(() => (this.running = undefined));
    const check: Check = {
      done,
      waited: Promise.race([done, limit.then(() => (check.overdue = true))]),
      overdue: performance.now() < this.hangsUntil,
    };
    this.running = check;
    return check;
  }

  private async poll(): Promise<void> {
    const started = performance.now();
    const { expiries } = this;
    try {
      await this.refresh(started, expiries > this.expiriesSeen);
      this.outage = undefined;
      this.failuresInARow = 0;
    } catch (error) {
      this.outage = error;
      this.failuresInARow++;
      this.schemaTrustedUntil = 0;
      this.commits = undefined;
      const ended = performance.now();
      if (ended - started > WAIT_MS.usually) this.hangsUntil = ended + WAIT_MS.usually;
      if (this.state && expiries > this.expiriesSeen) this.state.version = 'unknown';
    }
    this.expiriesSeen = expiries;
    if (expiries === this.expiries) this.trustedUntil = started + this.trustMs();
  }

  private trustMs(): number {
    if (this.database.connection.commits) return TRUST_MS.commits;
    // A failure is hardly trusted at first, so that the next request finds a database that is back.
    if (this.outage) return Math.min(this.failuresInARow, TRUST_MS.log);
    return this.isLogged ? TRUST_MS.log : TRUST_MS.expiry;
  }

  /** The version is read before the data, so a change in between is noticed by the next check. */
  private async refresh(now: number, expired: boolean): Promise<void> {
    const { database, state } = this;
    const commits = await database.connection.commits?.();
    if (commits !== undefined && commits === this.commits && !expired) return;

    let queries = state?.queries;
    // No trigger fires on ALTER TABLE, so the schema is read again from time to time.
    if (!queries || expired || commits !== undefined || now > this.schemaTrustedUntil) {
      queries = await database.inspect(queries);
      this.isLogged = queries.schema.origin === 'ours' && hasChangeLog(queries.schema, await database.triggers());
      this.schemaTrustedUntil = now + SCHEMA_TRUST_MS;
    }
    const version = this.isLogged ? await contentVersion(queries) : commits;
    const changed = expired || version !== state?.version || queries !== state?.queries;
    if (changed) this.revision++;
    if (changed || version === undefined)
      this.state = { value: await this.load(queries, this.revision), queries, version };
    this.commits = commits;
  }
}
