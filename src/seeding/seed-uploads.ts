import path from 'node:path';
import { MAX_UPLOAD_BYTES } from '../config/editor-config.js';
import { checkUpload, listUploads, storeUpload } from '../content/uploads.js';
import type { Queries } from '../db/queries.js';
import type { SeedFile } from './files/seed-file.js';
import type { Review } from './findings.js';
import type { Memory } from './merging/memory.js';
import type { Tally } from './seed-report.js';

/**
 * Stores the images of `seeds/uploads/` that the database lacks, unless it has deleted them since they were seeded.
 * None is ever removed, because an old version of a page may show it.
 */
export async function seedUploads(
  files: readonly SeedFile[],
  queries: Queries,
  { memory, review, tally }: { memory: Memory; review: Review; tally: Tally },
): Promise<void> {
  const stored = new Set(files.length > 0 ? (await listUploads(queries)).map(({ name }) => name) : []);
  const names = new Set(files.map(({ name }) => path.basename(name)));
  for (const name of memory.keys('uploads')) if (!names.has(name)) memory.forget('uploads', name);
  for (const file of files) {
    const name = path.basename(file.name);
    if (stored.has(name)) memory.set('uploads', name, { fields: {} });
    else if (memory.get('uploads', name)) tally.note('kept', 'uploads', () => `uploads/${name} (deleted)`);
    else {
      try {
        const upload = checkUpload(file.bytes(MAX_UPLOAD_BYTES + 1), file.name);
        if (await storeUpload(queries, upload)) tally.note('added', 'uploads', () => `uploads/${upload.name}`);
        const message = `An upload is named by its content, so this one is /uploads/${upload.name}. Images of public/ keep their names.`;
        if (upload.name === name) memory.set('uploads', name, { fields: {} });
        else review.warnings.add({ file: file.name }, message);
      } catch (error) {
        review.faults.caught(error);
      }
    }
  }
}
