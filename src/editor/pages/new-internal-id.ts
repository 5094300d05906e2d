import { ASSIGNED_IDS, lastAssignedId } from '../../content/writing/assigned-ids.js';
import type { Queries } from '../../db/queries.js';
import type { Site } from '../../site/site.js';
import { editorDb } from '../tables.js';

/** Above every id that a page has or had, so that no history, link or not-found setting comes to mean this page. */
export async function newInternalId({ settings, config }: Site, queries: Queries): Promise<number> {
  let id = Math.max(ASSIGNED_IDS.first, (await lastAssignedId(queries.db)) + 1);
  for (const table of ['structure', 'editor_log', 'editor_trash'] as const) {
    const { last } = await editorDb(queries)
      .selectFrom(table)
      .select(({ fn }) => fn.max<number | null>('internalId').as('last'))
      .where('internalId', '<', ASSIGNED_IDS.below)
      .executeTakeFirstOrThrow();
    id = Math.max(id, Number(last) + 1);
  }
  const notFound = [settings, ...config.locations].map(({ status404 }) => status404);
  while (notFound.includes(id)) id++;
  return id;
}
