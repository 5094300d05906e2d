import { setTimeout as sleep } from 'node:timers/promises';
import type { Database } from '../../db/database.js';
import type { Queries } from '../../db/queries.js';
import { messageOf } from '../../errors.js';
import { hasSearchIndex } from '../searchable.js';
import type { Recipe } from '../text/page-text.js';
import { isBehind } from './queue.js';
import { settleRecipe } from './recipe.js';

const IDLE_MS = 1000;
/** Between two batches, other programs get their turn to write. */
const BUSY_MS = 5;
const FAILED_MS = 10_000;
/** How long start-up waits for a database that someone else is writing. */
const PATIENCE_MS = 500;

/** Works off the queue while a server runs, so that no visitor waits for a large change. Idle, it only reads. */
export class BackgroundIndexer {
  onFailure: ((message: string) => void) | undefined;
  private readonly stopping = new AbortController();
  private running: Promise<void> | undefined;
  private queries: Queries | undefined;
  private failing = false;

  constructor(
    private readonly database: Database,
    private readonly recipe: Recipe,
  ) {}

  /** Once this is done, a change of the searched fields is known to every search. */
  async start(): Promise<void> {
    // A failure comes up again in the first round, where it is reported.
    const settling = this.ready().catch(() => undefined);
    this.running = settling.then(() => this.run());
    await Promise.race([settling, sleep(PATIENCE_MS, undefined, { ref: false })]);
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

  private async round(): Promise<boolean> {
    const queries = await this.ready();
    if (!queries || !(await isBehind(queries))) return false;
    const { indexBatch, SMALL_BATCH } = await import('./index-batch.js');
    await indexBatch(this.database, queries.schema, this.recipe, SMALL_BATCH);
    return true;
  }

  /** Nothing while the database has no index: it may be migrated as we serve it. */
  private async ready(): Promise<Queries | undefined> {
    if (this.queries) return this.queries;
    const queries = await this.database.inspect();
    if (!hasSearchIndex(queries.schema)) return undefined;
    await settleRecipe(this.database, queries, this.recipe);
    this.queries = queries;
    return queries;
  }
}
