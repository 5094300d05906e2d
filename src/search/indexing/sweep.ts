import { type RawBuilder, sql } from 'kysely';
import { publishable } from '../../content/visibility.js';
import { insertRows } from '../../content/writing/stored-rows.js';
import type { Database } from '../../db/database.js';
import type { Queries } from '../../db/queries.js';
import type { Row } from '../../db/tables.js';
import { samePage } from '../search-tables.js';
import { PageText, type Recipe } from '../text/page-text.js';
import { indexTransaction } from './index-transaction.js';
import { isBehind } from './queue.js';

/** Stands in for the triggers where MySQL did not allow them: queues each page that differs from its entry. */
export async function sweep(database: Database, queries: Queries, recipe: Recipe): Promise<void> {
  const { db, schema } = queries;
  if (schema.dialect !== 'mysql' || (await isBehind(queries))) return;
  if ((await database.triggers()).has(`${schema.storedTable('structure')}_search_delete`)) return;

  const { rows } = await sql<Row>`select p.lang, ${sql.ref('p.internalId')} from ${sql.table('pages')} as p
    join ${sql.table('structure')} as s on ${sql.ref('s.internalId')} = ${sql.ref('p.internalId')}
    left join ${sql.table('search_entries')} as e on ${samePage('e', 'p')}
    where ${publishable(schema)} and not e.digest <=> ${digestOf(PageText.in(schema, recipe))}`.execute(db);
  if (rows.length > 0)
    await indexTransaction(database, schema, (locked) => insertRows(locked.db, 'search_queue', rows));
}

/** A MySQL expression for a hash of the searched columns of the page with the alias `p`. */
export function digestOf({ recipe }: PageText): RawBuilder<string> {
  const parts = ['bodyFormat', ...recipe.fields].map((name) => sql`md5(coalesce(${sql.id('p', name)}, ''))`);
  return sql`md5(concat(${sql.join(parts)}))`;
}
