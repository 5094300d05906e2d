import { sql } from 'kysely';
import { Edit } from '../../content/writing/edit.js';
import { keyOf } from '../../content/writing/keys.js';
import type { Queries } from '../../db/queries.js';
import { PageLookupError } from '../../errors.js';
import type { Site } from '../../site/site.js';
import { listFiles, UPLOADS } from '../files/list-files.js';
import { SeedFolder } from '../files/seed-folder.js';
import { Findings, newReview, refuseFaults } from '../findings.js';
import { storeNames } from '../lock/page-names.js';
import { movePageMedia } from '../media/seed-page-media.js';
import { Memory } from '../merging/memory.js';
import { type MergeContext, mergeSeeds } from '../merging/merge-seeds.js';
import { applyRebase, endRebase, memoryOf, REBASE_FILE, rebaseBetween, resumeRebase } from '../merging/rebase.js';
import { type Plan, Planner } from '../planning/planner.js';
import { StoredSite } from '../planning/stored-site.js';
import { Progress } from '../progress.js';
import { requireOwnDatabase } from '../require-own-database.js';
import { hasChanges } from '../seed-report.js';
import { writeOrRehearse } from '../write-or-rehearse.js';
import { DraftFolder, type FileOutcome } from './draft-folder.js';
import { applyFileChanges, finishFileChanges } from './file-transaction.js';
import { renumberLists, unevenLists } from './pages/page-lists.js';
import { writeBack } from './write-back.js';
import { movesUnderPages, writeUploads } from './write-uploads.js';

export interface PullReport {
  readonly dryRun: boolean;
  readonly files: readonly FileOutcome[];
  /** Whether the files also have changes of their own, which `seed` has yet to apply. */
  readonly hasUnseededChanges: boolean;
  readonly warnings: readonly string[];
}

const ADVICE =
  'Make each file agree with the database and pull again, or let the files win with: pagelookup seed --force';

/**
 * Writes what was changed in the database into the seed files, all of it or none. It tries a seed out and takes it
 * back, so it finds the same conflicts as `seed` and publishes nothing. The files are then made to say what that seed
 * would have left in the database.
 */
export async function pull(site: Site, { dryRun = false } = {}): Promise<PullReport> {
  await site.requireTables();
  await requireOwnDatabase(site.database, { command: 'pull from', rollsBack: true }, new Findings());
  const report = await writeOrRehearse(site.content, dryRun, ({ queries }) => pullWith(site, queries, dryRun));
  if (!dryRun) endRebase(site.folder);
  return report;
}

async function pullWith(site: Site, queries: Queries, dryRun: boolean): Promise<PullReport> {
  const { db, schema } = queries;
  finishFileChanges(site.folder);
  const review = newReview();
  const files = listFiles(site.folder, review.faults);
  const seeds = await new SeedFolder(site.folder).read(review, files);
  const [base, merged] = [await Memory.load(db), await Memory.load(db)];
  const resumed = resumeRebase(base, site.folder);
  applyRebase(merged, resumed);
  const context = {
    site,
    schema,
    stored: await StoredSite.read(queries),
    memory: merged,
    review,
    progress: new Progress(),
  };
  const plan = await new Planner(seeds, context).plan();
  refuseFaults(review);
  refuseUnlessComparable(plan, base);
  await renumberLists(db, await unevenLists(db, plan));

  const draft = new DraftFolder(site.folder, files);
  const warnings = new Findings();
  await sql`savepoint before_merge`.execute(db);
  const hasUnseededChanges = await tryMerge(queries, plan, context);
  const clone = await writeBack(draft, { site, queries, seeds, plan, review: { ...review, warnings } });
  await sql`rollback to savepoint before_merge`.execute(db);

  const uploads = new DraftFolder(site.folder, listFiles(site.folder, review.faults, UPLOADS));
  const written = await memoryOf(clone, await writeUploads(uploads, queries, base));
  await keepStoredAddresses(queries, { base, merged, written });
  const rebase = rebaseBetween(merged, written);
  applyRebase(base, rebase);
  await base.save(db);
  await storeNames(queries, clone.lock, clone.pages);
  await movePageMedia(queries, movesUnderPages(draft));

  const changes = [...draft.changes(), ...uploads.changes()];
  const note = { path: `seeds/${REBASE_FILE}`, bytes: Buffer.from(JSON.stringify([...resumed, ...rebase])) };
  if (!dryRun && changes.length > 0) applyFileChanges(site.folder, [...changes, note]);
  return {
    dryRun,
    files: [...draft.outcomes(), ...uploads.outcomes()],
    hasUnseededChanges,
    warnings: warnings.lines(),
  };
}

function refuseUnlessComparable(plan: Plan, base: Memory): void {
  if (plan.renumbered.size > 0) {
    const message =
      'The files give some pages other ids than the database has. Run "pagelookup seed" first, then pull.';
    throw new PageLookupError('SEED_CONFLICT', message);
  }
  if (plan.origins.pages.size === 0 && base.count('pages') > 0) {
    const advice = 'Restore them from git, or write them anew with: pagelookup dump --out seeds --force';
    throw new PageLookupError('SEED_INVALID', `The pages that were seeded from here are all gone. ${advice}`, {
      file: 'seeds',
    });
  }
}

/** Merges the files into the database as `seed` does, and says whether that changed anything. */
async function tryMerge(queries: Queries, plan: Plan, context: MergeContext): Promise<boolean> {
  const tally = await mergeSeeds(new Edit(queries, async () => queries), plan, context, {
    force: false,
    advice: ADVICE,
  });
  const conflicts = new Findings();
  for (const { name, version } of await unevenLists(queries.db, plan)) {
    const message = `The list "${name}" has lost items here, and gained items in the database.`;
    conflicts.add(version.lists.get(name)?.place ?? {}, message);
  }
  conflicts.refuse('SEED_CONFLICT', 'Nothing was changed. Run "pagelookup seed" to merge both, then pull again.');
  return hasChanges(tally.report(true, []));
}

/**
 * The merge that was taken back noted the database's redirects as former addresses. Undoing that in `merged` makes
 * them part of the rebase, so that the base knows of them from now on.
 */
async function keepStoredAddresses(
  { db }: Queries,
  { base, merged, written }: Record<'base' | 'merged' | 'written', Memory>,
): Promise<void> {
  const stored = new Set(
    (await db.selectFrom('redirects').select('path').execute()).map((row) => keyOf('redirects', row)),
  );
  for (const key of new Set([...base.keys('addresses'), ...merged.keys('addresses')])) {
    if (!stored.has(key) && written.get('addresses', key)) continue;
    const known = base.get('addresses', key);
    if (known) merged.set('addresses', key, known);
    else merged.forget('addresses', key);
  }
}
