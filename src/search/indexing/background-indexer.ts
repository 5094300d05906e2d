import { setTimeout as sleep } from 'node:timers/promises';
import type { Database } from '../../db/database.js';
import type { Queries } from '../../db/queries.js';
import { messageOf } from '../../errors.js';
import { hasSearchIndex } from '../searchable.js';
import type { Recipe } from '../text/page-text.js';
import { formatIndexProgress } from './index-progress.js';
import { isBehind, queueLength } from './queue.js';
import { settleRecipe } from './recipe.js';

const IDLE_MS = 1000;
/** Between two batches, other programs get their turn to write. */
const BUSY_MS = 5;
const FAILED_MS = 10_000;
/** How long start-up waits for a database that someone else is writing. */
const START_WAIT_MS = 500;
const PROGRESS_EVERY_MS = 5000;
/** A shorter queue is worked off in about a second, without a word. */
const LONG_QUEUE = 1000;

/** Works off the queue while a server runs, so that no visitor waits for a large change. While idle, it only reads. */
export class BackgroundIndexer {
  onFailure: ((message: string) => void) | undefined;
  onProgress: ((message: string) => void) | undefined;
  private readonly stopping = new AbortController();
  private running: Promise<void> | undefined;
  private queries: Queries | undefined;
  private failing = false;
  /** The long queue that is being worked off: its greatest length, and when it was last reported. */
  private backlog: { total: number; reportedAt: number } | undefined;

  constructor(
    private readonly database: Database,
    private readonly recipe: Recipe,
  ) {}

  /** By the time this resolves, a change of the searched fields has queued every page, unless the database is busy. */
  async start(): Promise<void> {
    // A failure comes up again in the first round, where it is reported.
    const settling = this.ready().catch(() => undefined);
    this.running = settling.then(() => this.run());
    await Promise.race([settling, sleep(START_WAIT_MS, undefined, { ref: false })]);
  }

  async stop(): Promise<void> {
    this.stopping.abort();
    await this.running;
  }

  private async run(): Promise<void> {
    const options = { ref: false, signal: this.stopping.signal };
    let pause = IDLE_MS;
    while (await sleep(pause, true, options).catch(() => false)) {
      try {
        pause = (await this.round()) ? BUSY_MS : IDLE_MS;
        this.failing = false;
      } catch (error) {
        if (!this.failing) this.onFailure?.(`The search index cannot be kept up to date: ${messageOf(error)}`);
        this.failing = true;
        pause = FAILED_MS;
      }
    }
  }

  /** Indexes one batch, and says whether there was anything to do. */
  private async round(): Promise<boolean> {
    const queries = await this.ready();
    if (!queries) return false;
    const behind = await isBehind(queries);
    if (behind || this.backlog) await this.report(queries, behind);
    if (!behind) return false;
    const { indexBatch, SMALL_BATCH } = await import('./index-batch.js');
    await indexBatch(this.database, queries.schema, this.recipe, SMALL_BATCH);
    return true;
  }

  /** Reports on a long queue when it is first seen, every few seconds after that, and when it is empty. */
  private async report(queries: Queries, behind: boolean): Promise<void> {
    const now = performance.now();
    if (behind && this.backlog && now - this.backlog.reportedAt < PROGRESS_EVERY_MS) return;
    const left = await queueLength(queries);
    const total = Math.max(left, this.backlog?.total ?? 0);
    if (total < LONG_QUEUE) return;
    this.backlog = left > 0 ? { total, reportedAt: now } : undefined;
    this.onProgress?.(formatIndexProgress({ done: total - left, total }));
  }

  /** Gives nothing while the database has no index. It is asked again each round, as it may be migrated meanwhile. */
  private async ready(): Promise<Queries | undefined> {
    if (this.queries) return this.queries;
    const queries = await this.database.inspect();
    if (!hasSearchIndex(queries.schema)) return undefined;
    await settleRecipe(this.database, queries, this.recipe);
    this.queries = queries;
    return queries;
  }
}
