import type { Queries } from '../../db/queries.js';
import type { Site } from '../../site/site.js';
import type { Seeds } from '../files/seed-folder.js';
import { newReview, type Review } from '../findings.js';
import { LOCK_FILE } from '../lock/lock-text.js';
import { LanguageList } from '../planning/language-list.js';
import { planClone } from '../planning/plan-clone.js';
import type { Plan } from '../planning/planner.js';
import type { DraftFolder } from './draft-folder.js';
import { arrangePages } from './pages/arrange-pages.js';
import { moveFiles } from './pages/move-files.js';
import { PageWriter } from './pages/page-writer.js';
import { StoredContent } from './stored-content.js';
import { verifyFiles } from './verify-files.js';
import { writeTables } from './write-tables.js';

export interface WriteBack {
  readonly site: Site;
  readonly queries: Queries;
  /** The files as they are on the disk, and what they say. */
  readonly seeds: Seeds;
  readonly plan: Plan;
  readonly review: Review;
}

/** Edits a draft of the seed files until a clone of it would be the database, and gives the plan of that clone. */
export async function writeBack(draft: DraftFolder, { site, queries, seeds, plan, review }: WriteBack): Promise<Plan> {
  const stored = await StoredContent.read(queries);
  const languages = new LanguageList(stored.site.languages.map(({ lang }) => String(lang)));
  const arrangement = { plan, stored, languages, placements: arrangePages(plan, stored, site.settings) };
  await moveFiles(draft, arrangement);
  const pages = await PageWriter.open(site, draft, arrangement);
  await pages.writeTo(draft);
  await writeTables(draft, { plan, stored, tableFiles: seeds.tableFiles, inPageFiles: pages.written });
  const lock = seeds.lockFile.bytesFor(plan.lock);
  if (lock) draft.write(LOCK_FILE, lock);

  // What is only doubtful in the files is for `seed` to say.
  const outcome = { ...newReview(), warnings: review.warnings };
  const clone = await planClone(site, queries.schema, draft.files(), { ...newReview(), faults: outcome.faults });
  if (outcome.faults.count === 0) await verifyFiles(clone, stored, outcome);
  const advice = 'Mend this in the database, or write all files anew with: pagelookup dump --out seeds --force';
  outcome.faults.refuse(
    'SEED_INVALID',
    `The database cannot be written into these files. Nothing was changed. ${advice}`,
  );
  return clone;
}
