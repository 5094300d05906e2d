import type { Queries } from '../../db/queries.js';
import { batches } from '../writing/keys.js';
import { type MediaTables, media } from './media-tables.js';

/** A file that lies beside a page, and the name of its bytes in the library. `stamp` changes when the file does. */
export type PageMedium = MediaTables['page_media'];

/** The longest path that the table holds on every database. */
export const MAX_PATH_BYTES = 768;

export async function listPageMedia({ db, schema }: Queries): Promise<PageMedium[]> {
  return schema.has('page_media') ? media(db).selectFrom('page_media').selectAll().orderBy('file').execute() : [];
}

/** Call it in a transaction. No trigger logs this table, so the caller has to log a change that visitors can see. */
export async function replacePageMedia(
  { db }: Queries,
  removed: readonly string[],
  added: readonly PageMedium[],
): Promise<void> {
  for (const files of batches([...removed, ...added.map(({ file }) => file)])) {
    await media(db).deleteFrom('page_media').where('file', 'in', files).execute();
  }
  for (const rows of batches(added)) await media(db).insertInto('page_media').values(rows).execute();
}
