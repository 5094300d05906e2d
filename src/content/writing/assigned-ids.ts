import type { Db } from '../../db/tables.js';

/** The ids that people choose are small or, now and then, huge. Seeding and the editor assign those in between. */
export const ASSIGNED_IDS = { first: 1000, below: 2 ** 30 };

/** What `seed` last wrote, in parts. One of them is the highest id ever assigned. */
export type SeededTable = { seeded: { part: string; entries: string } };
const LAST_ID = 'last id';

/** It never falls, so the id of a deleted page is not given to another. */
export async function lastAssignedId(db: Db): Promise<number> {
  const row = await db
    .withTables<SeededTable>()
    .selectFrom('seeded')
    .select('entries')
    .where('part', '=', LAST_ID)
    .executeTakeFirst();
  return Number(row?.entries ?? 0);
}

/** Inside the write that first uses an id. */
export async function retireId(db: Db, id: number): Promise<void> {
  if (id >= ASSIGNED_IDS.below || id <= (await lastAssignedId(db))) return;
  const seeded = db.withTables<SeededTable>();
  await seeded.deleteFrom('seeded').where('part', '=', LAST_ID).execute();
  await seeded
    .insertInto('seeded')
    .values({ part: LAST_ID, entries: String(id) })
    .execute();
}
