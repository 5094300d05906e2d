import type { Database } from '../../db/database.js';
import { Queries } from '../../db/queries.js';
import type { Schema } from '../../db/schema.js';

/**
 * A transaction on the search index. Only one runs at a time, across all nodes. On PostgreSQL and MySQL it neither waits
 * for those who write pages nor holds them up.
 */
export function indexTransaction<T>(
  database: Database,
  schema: Schema,
  work: (queries: Queries, inspect: () => Promise<Queries>) => Promise<T>,
): Promise<T> {
  const { connection, prefix } = database;
  return connection.transaction(async (run) => {
    // At MySQL's default isolation level, we would lock the end of the queue, and the triggers could not add to it.
    if (schema.dialect === 'mysql') await run('set transaction isolation level read committed', []);
    const queries = new Queries(connection, run, schema);
    return work(queries, () => database.inspect(queries, run));
  }, `pagelookup ${prefix} search`);
}
