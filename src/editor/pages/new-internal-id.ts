import { randomUUID } from 'node:crypto';
import { scatteredId } from '../../content/writing/assigned-ids.js';
import type { Queries } from '../../db/queries.js';
import type { Site } from '../../site/site.js';
import { editorDb } from '../tables.js';

/**
 * Picks an id that no page has or had, so that no history, link or not-found setting comes to mean the new page.
 * The first candidate is derived from `key`, and any further ones are random.
 */
export async function newInternalId(site: Site, queries: Queries, key: string = randomUUID()): Promise<number> {
  const id = scatteredId(key);
  let isTaken = [site.settings, ...site.config.locations].some(({ status404 }) => status404 === id);
  for (const table of ['structure', 'page_files', 'editor_log', 'editor_trash'] as const) {
    const rows = editorDb(queries).selectFrom(table).select('internalId').where('internalId', '=', id).limit(1);
    isTaken ||= (await rows.executeTakeFirst()) !== undefined;
  }
  return isTaken ? newInternalId(site, queries) : id;
}
