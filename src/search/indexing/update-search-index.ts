import { hasSearchIndex, type Searchable } from '../searchable.js';
import type { HeadStart } from './head-start.js';
import { type BatchSize, indexBatch } from './index-batch.js';
import { isBehind, queueLength } from './queue.js';
import { settleRecipe } from './recipe.js';
import { sweep } from './sweep.js';

const LARGE_BATCH: BatchSize = { pages: 9000, milliseconds: 2000, step: 200 };

export interface IndexProgress {
  readonly done: number;
  readonly total: number;
}

/**
 * Indexes all that is waiting, and says how many changes that was. For commands: it keeps the event loop to itself
 * for a second or two at a time. It does nothing where search is off.
 */
export async function updateSearchIndex(
  { database, config: { search } }: Searchable,
  onProgress?: (progress: IndexProgress) => void,
  headStart?: HeadStart,
): Promise<number> {
  const queries = await database.inspect();
  if (!search || !hasSearchIndex(queries.schema)) return 0;
  await settleRecipe(database, queries, search);
  await sweep(database, queries, search);

  const total = await queueLength(queries);
  if (total === 0) return 0;
  const tell = (done: number): void => onProgress?.({ done, total: Math.max(done, total) });
  await headStart?.install(queries.schema, tell);
  let done = Math.max(0, total - (await queueLength(queries)));
  while (done < total && (await isBehind(queries))) {
    done += await indexBatch(database, queries.schema, search, LARGE_BATCH);
    tell(done);
  }
  return done;
}
