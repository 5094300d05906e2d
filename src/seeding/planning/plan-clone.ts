import type { Schema } from '../../db/schema.js';
import type { Site } from '../../site/site.js';
import type { SeedFile } from '../files/seed-file.js';
import { SeedFolder } from '../files/seed-folder.js';
import type { Review } from '../findings.js';
import { Memory } from '../merging/memory.js';
import { Progress } from '../progress.js';
import { type Plan, Planner } from './planner.js';
import { StoredSite } from './stored-site.js';

/**
 * Plans a seed from these files alone, as in a fresh clone with no database. `schema` gives the spelling of columns.
 */
export async function planClone(site: Site, schema: Schema, files: readonly SeedFile[], review: Review): Promise<Plan> {
  const seeds = await new SeedFolder(site.folder).read(review, files);
  const context = { site, schema, stored: StoredSite.empty(), memory: new Memory(), review, progress: new Progress() };
  return new Planner(seeds, context).plan();
}
