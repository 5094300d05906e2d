import type { Edit } from '../../content/writing/edit.js';
import { ContentError } from '../../content/writing/fault.js';
import { keyOf } from '../../content/writing/keys.js';
import type { Site } from '../../site/site.js';
import { type Review, refuseFaults } from '../findings.js';
import type { Plan } from '../planning/planner.js';
import { placeOf } from '../planning/seed-row.js';
import type { StoredSite } from '../planning/stored-site.js';
import type { Progress } from '../progress.js';
import type { Tally } from '../seed-report.js';
import { applyPlan } from './apply-plan.js';
import { reportIdClashes } from './id-clashes.js';
import type { Memory } from './memory.js';
import { Merge } from './merge.js';

export interface MergeContext {
  readonly site: Site;
  readonly stored: StoredSite;
  readonly memory: Memory;
  readonly review: Review;
  readonly progress: Progress;
}

/** Merges a plan into the database and finishes the edit. It throws if there are conflicts, with `advice` after them. */
export async function mergeSeeds(
  edit: Edit,
  plan: Plan,
  { site, stored, memory, review, progress }: MergeContext,
  { force, advice }: { force: boolean; advice: string },
): Promise<Tally> {
  const merge = new Merge(edit, memory, force, plan.columns);
  const { conflicts } = merge;
  try {
    await reportIdClashes(plan, merge, stored, site.settings.status404);
    if (conflicts.count === 0) await applyPlan(plan, merge, stored, progress);
  } catch (error) {
    if (!(error instanceof ContentError)) throw error;
    // These faults arise only together with rows of the database, as when a page made in the editor has a file's URL.
    for (const { table, key, column, message } of error.faults) {
      const origin = plan.origins[table].get(keyOf(table, key));
      if (origin) review.faults.add(placeOf(origin, column), message);
      else review.faults.add({}, `In the database, ${table} ${JSON.stringify(key)}: ${message}`);
    }
  }
  refuseFaults(review);
  conflicts.refuse('SEED_CONFLICT', `${conflicts.counted('conflict')}. Nothing was changed. ${advice}`);
  return merge.tally;
}
