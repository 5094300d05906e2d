import { MAX_UPLOAD_BYTES } from '../../config/editor-config.js';
import { checkBytes, checkUpload, portableName, type Upload } from '../../content/media/check-upload.js';
import { listUploads, storeUpload } from '../../content/uploads.js';
import { logChangeOfEverything } from '../../db/change-log.js';
import type { Queries } from '../../db/queries.js';
import { kindOfStored } from '../../media/file-kinds.js';
import { measure } from '../../media/images.js';
import type { SeedFile } from '../files/seed-file.js';
import type { Review } from '../findings.js';
import type { Memory } from '../merging/memory.js';
import type { Tally } from '../seed-report.js';
import { readUploadFileName } from './upload-file-name.js';

/**
 * Stores the files of `seeds/uploads/` that the database lacks, unless it has deleted them since they were seeded.
 * None is ever removed, because an old version of a page may show it.
 */
export async function seedUploads(
  files: readonly SeedFile[],
  queries: Queries,
  { memory, review, tally }: { memory: Memory; review: Review; tally: Tally },
): Promise<void> {
  const uploads = files.length > 0 ? await listUploads(queries) : [];
  const stored = new Set(uploads.filter(({ uploaded }) => uploaded).map(({ name }) => name));
  const names = new Set(files.map((file) => readUploadFileName(file.name).name));
  for (const name of memory.keys('uploads')) if (!names.has(name)) memory.forget('uploads', name);
  let hasAdded = false;
  for (const file of files) {
    const { name, filename } = readUploadFileName(file.name);
    if (stored.has(name)) memory.set('uploads', name, { fields: {} });
    else if (memory.get('uploads', name)) tally.note('kept', 'uploads', () => `uploads/${name} (deleted)`);
    else {
      try {
        const upload = await read(file, filename);
        if (await storeUpload(queries, upload)) {
          tally.note('added', 'uploads', () => `uploads/${upload.name}`);
          hasAdded = true;
        }
        const message = `An upload is named by its content, so this one is /uploads/${upload.name}. Files of public/ keep their names.`;
        if (upload.name === name) memory.set('uploads', name, { fields: {} });
        else review.warnings.add({ file: file.name }, message);
      } catch (error) {
        review.faults.caught(error);
      }
    }
  }
  // Pages that show a new image get its size and its copies.
  if (hasAdded) await logChangeOfEverything(queries);
}

/** The limits of the config do not apply, because the editor may have taken the file when they were higher. */
async function read(file: SeedFile, filename: string | undefined): Promise<Upload> {
  checkBytes(file.size, MAX_UPLOAD_BYTES, file.name);
  const { name, bytes } = checkUpload(file.bytes(file.size), file.name);
  const kind = kindOfStored(name);
  if (kind?.group === 'raster') return { name, bytes, image: await measure(bytes) };
  return { name, bytes, filename: kind && filename && portableName(filename, kind.extension) };
}
