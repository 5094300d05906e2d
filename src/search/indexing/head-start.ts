import type { Queries } from '../../db/queries.js';
import type { Schema } from '../../db/schema.js';
import { messageOf, PageLookupError } from '../../errors.js';
import { withSearchTables } from '../search-tables.js';
import { hasSearchIndex, type Searchable } from '../searchable.js';
import { indexTransaction } from './index-transaction.js';
import { ParallelIndex } from './parallel/parallel-index.js';
import { queueLength } from './queue.js';

/** Fewer pages take a second or two on one core. */
const FEWEST_PAGES = 5000;

/** Uses a `ParallelIndex` where that pays. It only ever saves time: without it, the pages are still in the queue. */
export class HeadStart {
  private index: ParallelIndex | undefined;
  private failed = false;

  private constructor(
    private readonly site: Searchable,
    private readonly onWarning: (message: string) => void,
  ) {}

  static async use(
    site: Searchable,
    onWarning: (message: string) => void,
    work: (head: HeadStart) => Promise<unknown>,
  ): Promise<void> {
    const headStart = new HeadStart(site, onWarning);
    await work(headStart).finally(() => headStart.close());
  }

  /** For a large write to call in its transaction: now and then, and when all is written. */
  readonly follow = async (locked: Queries): Promise<void> => {
    const { search } = this.site.config;
    if (!search || this.failed) return;
    try {
      if (!this.index && (await pays(locked))) this.index = new ParallelIndex(search);
      await this.index?.follow(locked);
    } catch (error) {
      // A failure of the database may have ended the caller's transaction.
      if (error instanceof PageLookupError) throw error;
      await this.giveUp(error);
    }
  };

  async install(schema: Schema, onProgress: (pages: number) => void): Promise<void> {
    if (schema.dialect !== 'sqlite') return;
    await indexTransaction(this.site.database, schema, async (_opened, inspect) => {
      const locked = await inspect();
      if (!this.index) await this.follow(locked);
      await this.index?.install(locked, onProgress);
    }).catch((error) => {
      if (!this.index) throw error;
      return this.giveUp(error);
    });
  }

  /** As when the temporary folder is full. */
  private async giveUp(error: unknown): Promise<void> {
    this.failed = true;
    await this.close();
    this.onWarning(`The search index is made on one core, which takes longer: ${messageOf(error)}`);
  }

  private async close(): Promise<void> {
    await this.index?.close();
    this.index = undefined;
  }
}

async function pays(queries: Queries): Promise<boolean> {
  if (queries.schema.dialect !== 'sqlite' || !hasSearchIndex(queries.schema)) return false;
  const indexed = await withSearchTables(queries.db).selectFrom('search_entries').select('id').limit(1).execute();
  return indexed.length === 0 && (await queueLength(queries)) >= FEWEST_PAGES;
}
