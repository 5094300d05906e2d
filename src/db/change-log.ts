// Triggers add one entry to the table `change_log` for each written row of content. Its `tags` say what has changed:
//
//   page:ID      any column of the page, in `pages` or `structure`
//   title:ID     its title
//   address:ID   its pageId, its languages, or whether it exists and is published
//   place:ID     its lineage, rank or priority
//   text:ID      its values or loops; `text:shared` for those of all pages
//   lang, redirect, file    a row of `lang`, `redirects` or `page_files`
//   all          anything
//
// Transactions commit out of order, so a new entry may have a lower id than one that was read before. A reader must
// therefore compare the whole log with what it saw last. That is cheap, because every 997th entry trims the log. That
// entry's tag is `all`, so a reader that fell behind learns it. An entry's random `nonce` tells it from one with the
// same id in a database that was restored or made anew.
import { sql } from 'kysely';
import type { Prepared, Queries } from './queries.js';
import type { Schema } from './schema.js';
import { CONTENT_TABLES, type Row } from './tables.js';

/** MySQL fires no trigger on TRUNCATE, so whether each table has any row is part of the summary. */
const summary: Prepared<Row> = (db) =>
  db
    .selectFrom('change_log')
    .select(({ fn }) => [fn.countAll().as('entries'), fn.sum('nonce').as('nonces')])
    .select(CONTENT_TABLES.map((table) => sql`exists (select 1 from ${sql.table(table)})`.as(`any_${table}`)))
    .$castTo<Row>();

/** Whether the database has the log, and all the triggers that write it. */
export function hasChangeLog(schema: Schema, triggers: ReadonlySet<string>): boolean {
  const isLogged = (table: string): boolean =>
    ['insert', 'update', 'delete'].every((event) => triggers.has(`${schema.storedTable(table)}_logged_${event}`));
  return schema.has('change_log', 'nonce') && CONTENT_TABLES.every(isLogged);
}

/** A value that differs after every committed write of content. */
export async function contentVersion(queries: Queries): Promise<string> {
  return JSON.stringify(await queries.run(summary));
}

/** Makes every node drop all that it has cached, for a change that no trigger sees. Call it inside `Content.write`. */
export async function logChangeOfEverything({ db }: Queries): Promise<void> {
  await db.insertInto('change_log').values({ tags: 'all' }).execute();
}
