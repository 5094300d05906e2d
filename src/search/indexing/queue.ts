import { sql } from 'kysely';
import { published } from '../../content/visibility.js';
import type { Prepared, Queries } from '../../db/queries.js';
import { withSearchTables } from '../search-tables.js';

const anyQueued: Prepared<{ id: number }> = (db) =>
  withSearchTables(db).selectFrom('search_queue').select('id').limit(1);

/** Whether the index is behind the pages. It only reads. */
export async function isBehind(queries: Queries): Promise<boolean> {
  return (await queries.run(anyQueued)).length > 0;
}

export async function queueLength({ db }: Queries): Promise<number> {
  const counting = withSearchTables(db)
    .selectFrom('search_queue')
    .select(({ fn }) => fn.countAll<number>().as('n'));
  return (await counting.executeTakeFirstOrThrow()).n;
}

/** Leaves in the queue just the pages that are live without exactly one entry, or have one and are not live. */
export async function queueDifferences({ db, schema }: Queries): Promise<void> {
  const [queue, id] = [sql.table('search_queue'), sql.id('internalId')];
  await sql`delete from ${queue}`.execute(db);
  await sql`insert into ${queue} (lang, ${id}) select lang, id from (
      select p.lang, cast(p.${id} as integer) as id, 1 as n from ${sql.table('pages')} as p
        join ${sql.table('structure')} as s on s.${id} = p.${id} where ${published(schema)}
      union all select lang, ${id}, -1 from ${sql.table('search_entries')}
    ) group by id, lang having sum(n) <> 0`.execute(db);
}
