import { hash } from 'node:crypto';
import type { Db } from '../../db/tables.js';

/** The ids that people choose are small or, now and then, huge. Those that pagelookup assigns lie in between. */
export const ASSIGNED_IDS = { first: 1000, below: 2 ** 30 };

const SCATTERED_IDS = { first: 1_000_000, below: 1_000_000_000 };

/**
 * Derives an id for a new page from `key`. The range is so large that two machines or branches are unlikely to pick the
 * same id for different pages. The same key gives the same id, unless that id is taken.
 */
export function scatteredId(key: string, isTaken: (id: number) => boolean = () => false): number {
  const { first, below } = SCATTERED_IDS;
  const id = first + (hash('sha256', key, 'buffer').readUIntBE(0, 6) % (below - first));
  return isTaken(id) ? scatteredId(`${key}\n${id}`, isTaken) : id;
}

/** The table in which `seed` remembers what it last wrote. One of its rows holds the highest id ever assigned. */
export type SeededTable = { seeded: { part: string; entries: string } };
const LAST_ID = 'last id';

/** Returns the highest id ever assigned. It never decreases, so the id of a deleted page is not given to another. */
export async function lastAssignedId(db: Db): Promise<number> {
  const row = await db
    .withTables<SeededTable>()
    .selectFrom('seeded')
    .select('entries')
    .where('part', '=', LAST_ID)
    .executeTakeFirst();
  return Number(row?.entries ?? 0);
}

/** Records an id as used. Call this inside the transaction that first uses it. */
export async function retireId(db: Db, id: number): Promise<void> {
  if (id >= ASSIGNED_IDS.below || id <= (await lastAssignedId(db))) return;
  const seeded = db.withTables<SeededTable>();
  await seeded.deleteFrom('seeded').where('part', '=', LAST_ID).execute();
  await seeded
    .insertInto('seeded')
    .values({ part: LAST_ID, entries: String(id) })
    .execute();
}
