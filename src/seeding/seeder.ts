import type { Edit } from '../content/writing/edit.js';
import { ContentError } from '../content/writing/fault.js';
import { keyOf } from '../content/writing/keys.js';
import { migrate } from '../db/migrate.js';
import type { Queries } from '../db/queries.js';
import { PageLookupError } from '../errors.js';
import type { Site } from '../site/site.js';
import { SeedFolder, type Seeds } from './files/seed-folder.js';
import { type Findings, newReview, type Review } from './findings.js';
import { applyPlan } from './merging/apply-plan.js';
import { Memory } from './merging/memory.js';
import { Merge } from './merging/merge.js';
import { type Plan, Planner } from './planning/planner.js';
import { placeOf } from './planning/seed-row.js';
import { StoredSite } from './planning/stored-site.js';
import { Progress, type SeedProgress } from './progress.js';
import { type SeedReport, Tally } from './seed-report.js';
import { seedUploads } from './seed-uploads.js';
import { TABLES } from './table-forms.js';

export interface SeedOptions {
  /** Does all the work, and then takes it back. The database must have its tables. */
  readonly dryRun?: boolean | undefined;
  /** Where files and database have both changed something, the files win. */
  readonly force?: boolean | undefined;
  /** Whether to keep `seeds/pagelookup.lock` up to date. Turn it off when the database is a scratch one. */
  readonly writeLock?: boolean | undefined;
  readonly onProgress?: ((progress: SeedProgress) => void) | undefined;
  /** Called inside the transaction: after each batch of rows, and when all is written. */
  readonly onWritten?: ((locked: Queries) => Promise<void>) | undefined;
}

/** Ends the transaction of a dry run. */
class RollBack {
  constructor(readonly report: SeedReport) {}
}

/** Brings a site's database in line with its `seeds/`. Keep one to seed again: it parses only what has changed. */
export class Seeder {
  private readonly folder: SeedFolder;

  constructor(private readonly site: Site) {
    this.folder = new SeedFolder(site.folder);
  }

  /** All or nothing. Throws SEED_INVALID with every fault, or SEED_CONFLICT with every conflict. */
  async seed(options: SeedOptions = {}): Promise<SeedReport> {
    const { database, content } = this.site;
    const { dryRun = false } = options;
    if ((await database.inspect()).schema.origin === 'adopted') {
      const cause = `${database.connection.label} was not made by pagelookup, so it is left as it is`;
      throw new PageLookupError('DATABASE_SCHEMA', `${cause}. To seed it, first run: pagelookup migrate`);
    }
    const review = newReview();
    for (const { warnings } of dryRun ? [] : await migrate(database)) {
      for (const warning of warnings) review.warnings.add({}, warning);
    }

    const seeds = await this.folder.read(review);
    try {
      return await content.write(async (edit) => {
        const report = (await this.merge(edit, seeds, review, options)).report(dryRun, review.warnings.lines());
        if (dryRun) throw new RollBack(report);
        return report;
      });
    } catch (error) {
      if (error instanceof RollBack) return error.report;
      throw error;
    }
  }

  private async merge(edit: Edit, seeds: Seeds, review: Review, options: SeedOptions): Promise<Tally> {
    const { dryRun = false, force = false, onProgress, onWritten } = options;
    const { db, schema } = edit.queries;
    const [stored, memory, progress] = [await StoredSite.read(db), await Memory.load(db), new Progress(onProgress)];
    const plan = await new Planner(seeds, { site: this.site, schema, stored, memory, review, progress }).plan();
    refuseFaults(review);
    if (TABLES.every((table) => plan.origins[table].size === 0)) {
      review.warnings.add({}, 'The folder seeds/ is missing or empty, so the database is left as it is.');
      return new Tally();
    }
    if (plan.origins.pages.size === 0 && memory.count('pages') > 0 && !force) {
      review.faults.add({ file: 'seeds' }, 'There is no page here any more. To remove all seeded pages, use --force.');
      refuseFaults(review);
    }

    for (const table of dryRun ? [] : TABLES) await edit.addColumns(table, plan.columns.missing(table));
    const merge = new Merge(edit, memory, force, plan.columns);
    const written = async (): Promise<void> => onWritten?.(edit.queries);
    try {
      await applyPlan(plan, merge, stored, { progress, written });
      const advice = 'Make the files agree with the database, or let them win with --force.';
      merge.conflicts.refuse('SEED_CONFLICT', `${merge.conflicts.counted('conflict')}. Nothing was changed. ${advice}`);
      await seedUploads(this.site.folder, edit.queries, review, merge.tally);
      await edit.finish();
      await written();
    } catch (error) {
      if (!(error instanceof ContentError)) throw error;
      locate(error, plan, review.faults);
    }
    refuseFaults(review);
    return merge.tally;
  }
}

/** Faults that show only beside the database's own rows, such as a URL that a page made there has. */
function locate({ faults: found }: ContentError, { origins }: Plan, faults: Findings): void {
  for (const { table, key, column, message } of found) {
    const origin = origins[table].get(keyOf(table, key));
    if (origin) faults.add(placeOf(origin, column), message);
    else faults.add({}, `In the database, ${table} ${JSON.stringify(key)}: ${message}`);
  }
}

function refuseFaults({ faults }: Review): void {
  faults.refuse('SEED_INVALID', `${faults.counted('fault')} in the seed files. Nothing was changed.`);
}
