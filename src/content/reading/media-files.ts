import path from 'node:path';
import { type Prepared, slot } from '../../db/queries.js';
import { kindOfStored } from '../../media/file-kinds.js';
import { measure } from '../../media/images.js';
import type { Language } from '../languages/language.js';
import type { MaybePromise } from '../maybe-promise.js';
import { splitLanguageFolder } from '../media/language-folder.js';
import { media } from '../media/media-tables.js';
import type { Snapshot } from '../snapshot.js';
import { findUpload, readUpload, type StoredUpload } from '../uploads.js';
import { foldersOfPage, presentPath } from './page-files.js';

const UPLOADS = '/uploads/';

const filesAt: Prepared<{ file: string; name: string }> = (db) =>
  media(db).selectFrom('page_media').select(['file', 'name']).where('path', '=', slot<string>(0)).orderBy('file');

/** The file of the library that the path of a `FileLink` means in the page `from`, for a reader of this language. */
export function mediaFile(
  snapshot: Snapshot,
  from: number | null,
  language: Language,
  link: string,
): MaybePromise<StoredUpload | undefined> {
  const { queries, memo } = snapshot;
  if (link.startsWith(UPLOADS)) return uploadNamed(snapshot, link.slice(UPLOADS.length));
  if (!queries.schema.has('page_media')) return undefined;
  return memo.get(['media link', from, language, link], async () => {
    for (const folder of await foldersOfPage(snapshot, from)) {
      const name = await nameAt(snapshot, language, path.posix.join('/', folder, link.normalize()).slice(1));
      if (name !== undefined) return uploadNamed(snapshot, name);
    }
    return undefined;
  });
}

/** An image from before migration 009 has no size in the database until it is first served, so it is measured here. */
function uploadNamed({ queries, memo }: Snapshot, name: string): MaybePromise<StoredUpload | undefined> {
  return memo.get(['upload', name], async () => {
    const upload = await findUpload(queries, name);
    if (!upload || upload.image || kindOfStored(name)?.group !== 'raster') return upload;
    return { ...upload, image: await measure(await readUpload(queries, name)) };
  });
}

/**
 * Where the folders of several languages have the file, the one that the path names comes first. Then come the
 * reader's own, the one that is in no language's folder, those of the reader's fallbacks, and any other.
 */
async function nameAt(snapshot: Snapshot, reader: Language, file: string): Promise<string | undefined> {
  const { queries, languages } = snapshot;
  const split = (one: string) => splitLanguageFolder(one, (tag) => languages.find(tag));
  const wanted = split(file);
  let rows = await queries.run(filesAt, wanted.path);
  const moved = rows.length === 0 && (await presentPath(snapshot, wanted.path));
  if (moved) rows = await queries.run(filesAt, moved);
  for (const language of [wanted.language ?? reader, undefined, ...languages.chain(reader)]) {
    const row = rows.find((one) => split(one.file).language === language);
    if (row) return row.name;
  }
  return rows[0]?.name;
}
