import path from 'node:path';
import { listUploads, readUpload, UPLOAD_PATH } from '../../content/uploads.js';
import type { Queries } from '../../db/queries.js';
import { UPLOADS } from '../files/list-files.js';
import type { Memory } from '../merging/memory.js';
import type { DraftFolder } from './draft-folder.js';

/** Adds the uploads that the folder lacks, and removes those that the database has deleted. Gives the names of the rest. */
export async function writeUploads(draft: DraftFolder, queries: Queries, memory: Memory): Promise<string[]> {
  const stored = new Set(
    (await listUploads(queries)).map(({ name }) => name).filter((name) => UPLOAD_PATH.test(`uploads/${name}`)),
  );
  const missing = new Set(stored);
  for (const { name: file } of draft.files()) {
    const name = path.basename(file);
    if (!missing.delete(name) && memory.get('uploads', name)) draft.remove(file);
  }
  for (const name of missing) {
    const bytes = await readUpload(queries, name);
    if (bytes) draft.write(`${UPLOADS}/${name}`, bytes);
  }
  return [...stored];
}
