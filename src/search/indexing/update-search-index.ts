import { setTimeout as sleep } from 'node:timers/promises';
import { hasSearchIndex, type Searchable } from '../searchable.js';
import { type BatchSize, indexBatch } from './index-batch.js';
import type { IndexProgress } from './index-progress.js';
import { isBehind, queueLength } from './queue.js';
import { settleRecipe } from './recipe.js';
import { sweep } from './sweep.js';

const LARGE_BATCH: BatchSize = { pages: 9000, milliseconds: 2000, step: 200 };
/** SQLite has one writer at a time. This pause lets in one that is waiting, such as the editor of a running server. */
const PAUSE_MS = 25;

/**
 * Indexes all that is queued, and returns how many changes that was. It does nothing where search is off.
 * It is meant for commands, because each batch holds up the event loop for a second or two.
 */
export async function updateSearchIndex(
  { database, config: { search } }: Searchable,
  onProgress?: (progress: IndexProgress) => void,
): Promise<number> {
  const queries = await database.inspect();
  if (!search || !hasSearchIndex(queries.schema)) return 0;
  await settleRecipe(database, queries, search);
  await sweep(database, queries, search);

  const total = await queueLength(queries);
  let done = 0;
  while (done < total && (await isBehind(queries))) {
    if (done > 0) await sleep(PAUSE_MS);
    done += await indexBatch(database, queries.schema, search, LARGE_BATCH);
    // A running server takes its share of the queue, so progress is measured by what is left.
    onProgress?.({ done: Math.max(0, total - (await queueLength(queries))), total });
  }
  return done;
}
