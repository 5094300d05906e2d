import fs from 'node:fs';
import path from 'node:path';
import { Snapshot } from '../../content/snapshot.js';
import type { Queries } from '../../db/queries.js';
import type { Site } from '../../site/site.js';
import { listFiles, UPLOADS } from '../files/list-files.js';
import { SeedFolder } from '../files/seed-folder.js';
import { Findings, newReview } from '../findings.js';
import { Lock } from '../lock/lock.js';
import { storeNames } from '../lock/page-names.js';
import { movePageMedia } from '../media/seed-page-media.js';
import { readUploadFileName } from '../media/upload-file-name.js';
import { Memory } from '../merging/memory.js';
import { applyRebase, endRebase, memoryOf, REBASE_FILE, rebaseBetween, resumeRebase } from '../merging/rebase.js';
import { planClone } from '../planning/plan-clone.js';
import { finishFileChanges } from '../pulling/file-transaction.js';
import { OutFolder } from './out-folder.js';
import { type Counts, type DumpFormat, writeSeeds } from './write-seeds.js';

export const DUMP_FORMATS = ['pages', 'csv', 'json', 'yaml'] as const satisfies DumpFormat[];

export interface DumpOptions {
  /** The folder that is to be a site's `seeds/`. */
  readonly out: string;
  readonly format?: DumpFormat | undefined;
  /** Moves the seed files that are there aside. */
  readonly force?: boolean | undefined;
}

export interface DumpReport {
  readonly counts: Counts;
  /** Where the files are that `force` replaced. */
  readonly replaced: string | undefined;
  readonly warnings: readonly string[];
}

/**
 * Writes a database out as seed files, a few pages at a time. The database may be an adopted one. Only a dump into
 * the site's own `seeds/` writes to it, because those files are then what later edits are compared with.
 */
export async function dump(site: Site, { out, format = 'pages', force = false }: DumpOptions): Promise<DumpReport> {
  await site.requireTables();
  const snapshot = await site.reachable();
  const warnings = new Findings();
  const folder = new OutFolder(out, force);
  try {
    if (!isOwnFolder(site, out) || snapshot.queries.schema.origin !== 'ours' || site.database.connection.readOnly) {
      const { counts } = await writeSeeds(site, snapshot, { folder, format, warnings, lock: new Lock(false) });
      return { counts, replaced: folder.commit(), warnings: warnings.lines() };
    }
    const report = await site.database.exclusively(async (queries) => {
      finishFileChanges(site.folder);
      const review = newReview();
      const lock = (await new SeedFolder(site.folder).read(review)).lockFile.read();
      const locked = await Snapshot.take(queries, 0, site.config);
      const { counts, mediaMoves } = await writeSeeds(site, locked, { folder, format, warnings, lock });
      await movePageMedia(queries, mediaMoves);
      await rebaseOnDump(site, queries, folder);
      return { counts, replaced: folder.commit(), warnings: warnings.lines() };
    });
    endRebase(site.folder);
    return report;
  } finally {
    folder.close();
  }
}

function isOwnFolder({ folder }: Site, out: string): boolean {
  const seeds = path.join(folder, 'seeds');
  return fs.existsSync(seeds) && fs.realpathSync.native(seeds) === fs.realpathSync.native(out);
}

/** Makes the dumped files the base of the next merge, as if they had just been seeded. */
async function rebaseOnDump(site: Site, queries: Queries, folder: OutFolder): Promise<void> {
  const review = newReview();
  const plan = await planClone(site, queries.schema, listFiles(folder.staging, review.faults), review);
  const uploads = listFiles(folder.staging, review.faults, UPLOADS).map(({ name }) => readUploadFileName(name).name);
  const memory = await Memory.load(queries.db);
  const resumed = resumeRebase(memory, site.folder);
  const rebase = rebaseBetween(memory, await memoryOf(plan, uploads));
  applyRebase(memory, rebase);
  await memory.save(queries.db);
  await storeNames(queries, plan.lock, plan.pages);
  folder.append(REBASE_FILE, JSON.stringify([...resumed, ...rebase]));
}
