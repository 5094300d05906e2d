import { keyOf } from '../../content/writing/keys.js';
import type { Value } from '../../db/tables.js';
import { FormerAddresses } from '../lock/former-addresses.js';
import { type Plan, STREAMED } from '../planning/planner.js';
import type { SeedRow } from '../planning/seed-row.js';
import { StoredSite } from '../planning/stored-site.js';
import type { Progress } from '../progress.js';
import { keepDeletedPages } from './deleted-pages.js';
import type { Merge } from './merge.js';
import { mergeLists } from './merge-lists.js';
import { inUse, mergeRows, removeGone } from './merge-table.js';
import { Strays } from './strays.js';
import { TreeMerge } from './tree-merge.js';

const BATCH_ROWS = 500;
const BATCH_CHARACTERS = 2 ** 24;

/**
 * Merges every table. The tree and the languages come last, because the other tables decide which of their rows stay.
 */
export async function applyPlan(plan: Plan, merge: Merge, before: StoredSite, progress: Progress): Promise<void> {
  const { edit, memory, tally } = merge;
  let stored = before;
  if (plan.renumbered.size > 0) {
    await edit.renumber(plan.renumbered);
    memory.renumber(plan.renumbered);
    stored = await StoredSite.read(edit.queries);
    for (const [from, to] of plan.renumbered)
      tally.note('changed', 'structure', () => `page ${from} (its id is now ${to})`);
  }

  const addresses = await FormerAddresses.read(edit.queries.db, memory);
  await keepDeletedPages(merge, plan, stored);
  await mergeLists(merge, plan);
  const needed = new Set<Value | undefined>();
  const strays = new Strays();
  for (const table of STREAMED) {
    const isPages = table === 'pages';
    await removeGone(merge, table, plan.origins[table], { onRemoved: isPages ? strays.left : undefined });
    for await (const rows of inBatches(plan.rows(table), progress)) {
      for (const row of await mergeRows(merge, table, rows)) {
        needed.add(row.lang).add(row.internalId);
        if (isPages) strays.arrived(row);
      }
    }
  }
  await merge.followers.follow(edit, tally, stored, plan.origins.pages);
  await edit.put(
    'redirects',
    strays.redirects.filter((row) => !plan.origins.redirects.has(keyOf('redirects', row))),
  );
  await new TreeMerge(merge, plan, stored, needed).run();
  await mergeRows(merge, 'lang', plan.languages, ({ lang }) => needed.has(lang));
  await removeGone(merge, 'lang', plan.origins.lang, {
    holderOf: async ({ lang }) =>
      (await inUse(merge, 'lang', [String(lang)])).size > 0 ? 'the database has texts in it' : undefined,
  });
  if (merge.conflicts.count > 0) return;
  // Finishing the edit records the redirects from the addresses that pages have left.
  await edit.finish();
  await addresses.settle(plan.lock, plan.origins, tally);
}

/** Cuts a stream of rows into batches, limiting both the number of rows and the amount of text in each. */
export async function* inBatches(rows: AsyncIterable<SeedRow>, progress: Progress): AsyncGenerator<SeedRow[]> {
  let [batch, characters]: [SeedRow[], number] = [[], 0];
  for await (const given of rows) {
    if (progress.tick('writing')) await progress.pause();
    characters += String(given.row.body ?? given.row.value).length;
    if (batch.push(given) < BATCH_ROWS && characters < BATCH_CHARACTERS) continue;
    yield batch;
    [batch, characters] = [[], 0];
  }
  if (batch.length > 0) yield batch;
}
