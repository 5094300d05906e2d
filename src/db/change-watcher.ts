import { setTimeout as sleep } from 'node:timers/promises';
import { sql } from 'kysely';
import type { Database } from './database.js';
import type { Prepared, Queries } from './queries.js';
import type { Row } from './tables.js';

/** How long an answer to "has anything changed?" is believed, by how much it costs to ask. */
const TRUST_MS = { commits: 2, counter: 50, lifetime: 500 };
const SCHEMA_TRUST_MS = 500;
/** How long a request waits for that answer before it makes do with what is known. */
const PATIENCE_MS = 250;

const COUNTED_TABLES = ['lang', 'structure', 'pages', 'values', 'loops', 'redirects'] as const;

/** MySQL fires no trigger on TRUNCATE, so whether each table has any row is part of the version. */
const counter: Prepared<Row> = (db) =>
  db
    .selectFrom('changes')
    .select('counter')
    .select(COUNTED_TABLES.map((table) => sql`exists (select 1 from ${sql.table(table)})`.as(`any_${table}`)))
    .$castTo<Row>();

/** `revision` moves when the database is known to have changed, not when a lifetime merely ran out. */
export type Load<T> = (queries: Queries, revision: number) => Promise<T>;

interface Question {
  readonly done: Promise<void>;
  readonly patience: Promise<unknown>;
  late: boolean;
}

/**
 * Holds something made from the database, and makes it anew when the database changes.
 * It asks only when someone wants it, so an idle site sends no queries.
 */
export class ChangeWatcher<T> {
  /** Why the database did not answer the last time it was asked, if it did not. */
  outage: unknown;
  private state: { value: T; queries: Queries; version: string | undefined } | undefined;
  private commits: string | undefined;
  private revision = 0;
  private expiries = 0;
  private expiriesSeen = 0;
  private counted = false;
  private trustedUntil = 0;
  private schemaTrustedUntil = 0;
  private asking: Question | undefined;

  constructor(
    private readonly database: Database,
    private readonly load: Load<T>,
  ) {}

  /** Not a promise unless it is time to ask the database. */
  current(): T | Promise<T> {
    if (this.state && performance.now() < this.trustedUntil) return this.state.value;
    const asking = this.ask();
    if (!this.state || this.expiriesSeen < this.expiries) return this.afterExpiry();
    if (this.outage || asking.late) return this.state.value;
    return Promise.race([asking.done, asking.patience]).then(() => this.known());
  }

  /** We changed something ourselves: `current` will not answer from before this call. */
  expire(): void {
    this.expiries++;
    this.trustedUntil = 0;
  }

  private async afterExpiry(): Promise<T> {
    const wanted = this.expiries;
    do await this.ask().done;
    while (this.expiriesSeen < wanted);
    return this.known();
  }

  private known(): T {
    if (!this.state) throw this.outage;
    return this.state.value;
  }

  private ask(): Question {
    if (this.asking) return this.asking;
    const asking: Question = {
      late: false,
      done: this.poll().finally(() => (this.asking = undefined)),
      patience: sleep(PATIENCE_MS, undefined, { ref: false }).then(() => (asking.late = true)),
    };
    this.asking = asking;
    return asking;
  }

  private async poll(): Promise<void> {
    const started = performance.now();
    const { expiries } = this;
    try {
      await this.refresh(started, expiries > this.expiriesSeen);
      this.outage = undefined;
    } catch (error) {
      this.outage = error;
      this.schemaTrustedUntil = 0;
      this.commits = undefined;
      if (this.state && expiries > this.expiriesSeen) this.state.version = 'unknown';
    }
    this.expiriesSeen = expiries;
    if (expiries === this.expiries) this.trustedUntil = started + this.trust();
  }

  private trust(): number {
    if (this.database.connection.commits) return TRUST_MS.commits;
    return this.counted || this.outage ? TRUST_MS.counter : TRUST_MS.lifetime;
  }

  /** The version is read before the data, so a change in between is noticed the next time. */
  private async refresh(now: number, expired: boolean): Promise<void> {
    const { database, state } = this;
    const commits = await database.connection.commits?.();
    if (commits !== undefined && commits === this.commits && !expired) return;

    let queries = state?.queries;
    // No trigger fires on ALTER TABLE.
    if (!queries || expired || commits !== undefined || now > this.schemaTrustedUntil) {
      queries = await database.inspect(queries);
      this.counted = await this.hasCounter(queries);
      this.schemaTrustedUntil = now + SCHEMA_TRUST_MS;
    }
    const version = this.counted ? JSON.stringify(await queries.run(counter)) : commits;
    const changed = expired || version !== state?.version || queries !== state?.queries;
    if (changed) this.revision++;
    if (changed || version === undefined)
      this.state = { value: await this.load(queries, this.revision), queries, version };
    this.commits = commits;
  }

  private async hasCounter({ schema }: Queries): Promise<boolean> {
    if (!schema.has('changes', 'counter')) return false;
    const triggers = await this.database.triggers();
    const suffix = schema.dialect === 'postgres' ? 'counted' : 'counted_delete';
    return COUNTED_TABLES.every((table) => triggers.has(`${schema.storedTable(table)}_${suffix}`));
  }
}
