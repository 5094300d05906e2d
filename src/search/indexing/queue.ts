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
