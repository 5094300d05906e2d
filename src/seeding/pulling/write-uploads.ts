import { listUploads, readUpload } from '../../content/uploads.js';
import type { Queries } from '../../db/queries.js';
import { UPLOADS } from '../files/list-files.js';
import { PAGES_FOLDER } from '../files/seed-folder.js';
import { readUploadFileName, uploadFileName } from '../media/upload-file-name.js';
import type { Memory } from '../merging/memory.js';
import type { DraftFolder } from './draft-folder.js';

/** Adds the uploads that the folder lacks, and removes those that the database has deleted. Gives the names of the rest. */
export async function writeUploads(draft: DraftFolder, queries: Queries, memory: Memory): Promise<string[]> {
  const stored = (await listUploads(queries)).filter(({ uploaded }) => uploaded);
  const missing = new Map(stored.map((upload) => [upload.name, upload]));
  for (const { name: file } of draft.files()) {
    const { name } = readUploadFileName(file);
    if (!missing.delete(name) && memory.get('uploads', name)) draft.remove(file);
  }
  for (const [name, upload] of missing) {
    draft.write(`${UPLOADS}/${uploadFileName(upload)}`, await readUpload(queries, name));
  }
  return stored.map(({ name }) => name);
}

/** The draft's moves within `seeds/pages/`, from the old path under that folder to the new one. */
export function movesUnderPages(draft: DraftFolder): Map<string, string> {
  const under = (file: string): string => file.slice(PAGES_FOLDER.length);
  return new Map(
    draft.outcomes().flatMap(({ file, from }) => (from?.startsWith(PAGES_FOLDER) ? [[under(from), under(file)]] : [])),
  );
}
