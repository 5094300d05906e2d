import { sql } from 'kysely';
import type { Queries } from '../../db/queries.js';
import { uploadPath } from './upload-path.js';

/** Finds a text that names an upload: any field of a page, a value, or a loop's text. A shared text has no pageId. */
export async function findUseOf({ db, schema }: Queries, name: string): Promise<{ pageId?: string } | undefined> {
  const pattern = `%${uploadPath(name)}%`;
  const fields = schema
    .columns('pages')
    .filter((field) => /char|text|^$/.test(schema.column('pages', field)?.type ?? ''));
  const pages = db.selectFrom('pages').select('pageId').limit(1);
  const inField = await pages
    .where(({ or }) => or(fields.map((field) => sql<boolean>`${sql.id(field)} like ${pattern}`)))
    .executeTakeFirst();
  if (inField) return inField;
  for (const table of ['values', 'loops'] as const) {
    const texts = db.selectFrom(table).select('internalId').where('value', 'like', pattern).limit(1);
    const text = await texts.executeTakeFirst();
    if (text) return (await pages.where('internalId', '=', text.internalId).executeTakeFirst()) ?? {};
  }
  return undefined;
}
