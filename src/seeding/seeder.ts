import type { Edit } from '../content/writing/edit.js';
import { migrate } from '../db/migrate.js';
import type { Site } from '../site/site.js';
import { listFiles, UPLOADS } from './files/list-files.js';
import { SeedFolder, type Seeds } from './files/seed-folder.js';
import { newReview, type Review, refuseFaults } from './findings.js';
import type { Lock } from './lock/lock.js';
import { storeNames } from './lock/page-names.js';
import { seedPageMedia } from './media/seed-page-media.js';
import { seedUploads } from './media/seed-uploads.js';
import { Memory } from './merging/memory.js';
import { mergeSeeds } from './merging/merge-seeds.js';
import { endRebase, resumeRebase } from './merging/rebase.js';
import { Planner } from './planning/planner.js';
import { StoredSite } from './planning/stored-site.js';
import { Progress, type SeedProgress } from './progress.js';
import { finishFileChanges } from './pulling/file-transaction.js';
import { requireOwnDatabase } from './require-own-database.js';
import { type SeedReport, Tally } from './seed-report.js';
import { TABLES } from './table-forms.js';
import { writeOrRehearse } from './write-or-rehearse.js';

export interface SeedOptions {
  /** Does all the work, and then takes it back. The database must have its tables. */
  readonly dryRun?: boolean | undefined;
  /** Where files and database have both changed something, the files win. */
  readonly force?: boolean | undefined;
  /** Whether to keep `seeds/pagelookup.lock` up to date. Turn it off when the database is a scratch one. */
  readonly writeLock?: boolean | undefined;
  readonly onProgress?: ((progress: SeedProgress) => void) | undefined;
}

/** What a merge did, and what the lock file has to say afterwards. With no seed files there is no lock. */
interface Merged {
  readonly tally: Tally;
  readonly lock?: Lock;
}

/** Brings a site's database in line with its `seeds/`. Keep one to seed again: it parses only what has changed. */
export class Seeder {
  private readonly folder: SeedFolder;

  constructor(private readonly site: Site) {
    this.folder = new SeedFolder(site.folder);
  }

  /** Writes all of the change or none. It throws SEED_INVALID with every fault, or SEED_CONFLICT with every conflict. */
  async seed(options: SeedOptions = {}): Promise<SeedReport> {
    const { database, content, folder } = this.site;
    const { dryRun = false, writeLock = true } = options;
    const review = newReview();
    await requireOwnDatabase(database, { command: 'seed', rollsBack: dryRun }, review.warnings);
    for (const { warnings } of dryRun ? [] : await migrate(database)) {
      for (const warning of warnings) review.warnings.add({}, warning);
    }

    const { tally, lock, lockFile } = await writeOrRehearse(content, dryRun, async (edit) => {
      // The files are read under the database's lock, so that no `pull` or `dump` is half-way through them.
      finishFileChanges(folder);
      const seeds = await this.folder.read(review);
      return { ...(await this.merge(edit, seeds, review, options)), lockFile: seeds.lockFile };
    });
    if (lock && writeLock && !dryRun) {
      endRebase(folder);
      lockFile.write(folder, lock, review.warnings);
    }
    return tally.report(dryRun, review.warnings.lines());
  }

  private async merge(edit: Edit, seeds: Seeds, review: Review, options: SeedOptions): Promise<Merged> {
    const { site } = this;
    const { dryRun = false, force = false, onProgress } = options;
    const [stored, memory] = [await StoredSite.read(edit.queries), await Memory.load(edit.queries.db)];
    resumeRebase(memory, site.folder);
    const context = { site, schema: edit.queries.schema, stored, memory, review, progress: new Progress(onProgress) };
    const plan = await new Planner(seeds, context).plan();
    refuseFaults(review);
    if (TABLES.every((table) => plan.origins[table].size === 0)) {
      review.warnings.add({}, 'The folder seeds/ is missing or empty, so the database is left as it is.');
      return { tally: new Tally() };
    }
    if (plan.origins.pages.size === 0 && memory.count('pages') > 0 && !force) {
      review.faults.add({ file: 'seeds' }, 'There is no page here any more. To remove all seeded pages, use --force.');
      refuseFaults(review);
    }

    for (const table of dryRun ? [] : TABLES) await edit.addColumns(table, plan.columns.missing(table));
    const advice = 'Make the files agree with the database, or let them win with --force.';
    const tally = await mergeSeeds(edit, plan, context, { force, advice });
    await seedUploads(listFiles(site.folder, review.faults, UPLOADS), edit.queries, { memory, review, tally });
    await seedPageMedia(seeds.underPages, edit.queries, { config: site.config.media, review, tally });
    refuseFaults(review);
    await storeNames(edit.queries, plan.lock, plan.pages);
    await memory.save(edit.queries.db);
    return { tally, lock: plan.lock };
  }
}
