import { setTimeout as sleep, setImmediate as yieldToRequests } from 'node:timers/promises';
import type { Snapshot } from '../../content/snapshot.js';
import type { Database } from '../../db/database.js';
import type { Queries } from '../../db/queries.js';
import { codeOf } from '../../errors.js';
import type { Recipe } from '../text/page-text.js';
import { indexBatch, SMALL_BATCH } from './index-batch.js';
import { isBehind } from './queue.js';
import { sweep } from './sweep.js';

const LONGEST_WAIT_MS = 2000;

interface Attempt {
  running?: Promise<void> | undefined;
}

/**
 * Indexes what is queued, before a search. Returns whether the index is now up to date. It is not if that takes too long,
 * if another program holds the database, or if we may only read it. Searches that arrive together share the work.
 */
export async function catchUp(database: Database, { memo, queries }: Snapshot, recipe: Recipe): Promise<boolean> {
  const attempt = await memo.get(['search catching up'], async (): Promise<Attempt> => ({}));
  attempt.running ??= drain(database, queries, recipe).finally(() => {
    attempt.running = undefined;
  });
  await Promise.race([attempt.running, sleep(LONGEST_WAIT_MS, undefined, { ref: false })]);
  return !(await isBehind(queries));
}

async function drain(database: Database, queries: Queries, recipe: Recipe): Promise<void> {
  const deadline = performance.now() + LONGEST_WAIT_MS;
  try {
    await sweep(database, queries, recipe);
    while (performance.now() < deadline && (await isBehind(queries))) {
      await indexBatch(database, queries.schema, recipe, SMALL_BATCH);
      if (performance.now() < deadline) await yieldToRequests();
    }
  } catch (error) {
    ignoreDatabaseError(error);
  }
}

/** An index that we cannot write can still be searched. A server's background indexer logs the cause. */
export function ignoreDatabaseError(error: unknown): void {
  if (!codeOf(error)?.startsWith('DATABASE_')) throw error;
}
