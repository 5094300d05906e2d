import type { Queries } from '../../db/queries.js';
import type { Site } from '../../lookup/site.js';
import { editorDb } from '../tables.js';

/** As in seeding: the ids that people choose are small or, now and then, huge. */
const ASSIGNED = { first: 1000, below: 2 ** 30 };

/** The row in which seeding keeps the highest id ever assigned. Sharing it, neither reuses an id of the other's. */
const LAST_ID = 'last id';
type Seeded = { seeded: { part: string; entries: string } };

/** Above every id that a page has or had, so that no history, link or not-found setting comes to mean this page. */
export async function newInternalId({ settings, config }: Site, queries: Queries): Promise<number> {
  let id = Math.max(ASSIGNED.first, (await lastAssigned(queries)) + 1);
  for (const table of ['structure', 'editor_log', 'editor_trash'] as const) {
    const { last } = await editorDb(queries)
      .selectFrom(table)
      .select(({ fn }) => fn.max<number | null>('internalId').as('last'))
      .where('internalId', '<', ASSIGNED.below)
      .executeTakeFirstOrThrow();
    id = Math.max(id, Number(last) + 1);
  }
  const notFound = [settings, ...config.locations].map(({ status404 }) => status404);
  while (notFound.includes(id)) id++;
  return id;
}

/** Inside the write that first uses an id. */
export async function retireId(queries: Queries, id: number): Promise<void> {
  if (id >= ASSIGNED.below || id <= (await lastAssigned(queries))) return;
  const db = queries.db.withTables<Seeded>();
  await db.deleteFrom('seeded').where('part', '=', LAST_ID).execute();
  await db
    .insertInto('seeded')
    .values({ part: LAST_ID, entries: String(id) })
    .execute();
}

async function lastAssigned({ db }: Queries): Promise<number> {
  const row = await db
    .withTables<Seeded>()
    .selectFrom('seeded')
    .select('entries')
    .where('part', '=', LAST_ID)
    .executeTakeFirst();
  return Number(row?.entries ?? 0);
}
