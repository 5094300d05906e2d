import path from 'node:path';
import { MAX_UPLOAD_BYTES } from '../config/editor-config.js';
import { checkUpload, listUploads, storeUpload } from '../content/uploads.js';
import type { Queries } from '../db/queries.js';
import { listFiles, UPLOADS } from './files/list-files.js';
import type { Review } from './findings.js';
import type { Tally } from './seed-report.js';

/** Stores the images of `seeds/uploads/` that the database lacks. None is ever removed: an old version may show it. */
export async function seedUploads(siteFolder: string, queries: Queries, review: Review, tally: Tally): Promise<void> {
  const files = listFiles(siteFolder, review.faults, UPLOADS);
  const stored = new Set(files.length > 0 ? (await listUploads(queries)).map(({ name }) => name) : []);
  for (const file of files) {
    if (stored.has(path.basename(file.name))) continue;
    try {
      const upload = checkUpload(file.bytes(MAX_UPLOAD_BYTES + 1), file.name);
      if (upload.name !== path.basename(file.name)) {
        const message = `An upload is named by its content, so this one is /uploads/${upload.name}. Images of public/ keep their names.`;
        review.warnings.add({ file: file.name }, message);
      }
      if (await storeUpload(queries, upload)) tally.note('added', 'uploads', () => `uploads/${upload.name}`);
    } catch (error) {
      review.faults.caught(error);
    }
  }
}
