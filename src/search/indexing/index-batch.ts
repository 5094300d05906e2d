import { type Expression, type SqlBool, sql } from 'kysely';
import { batches, keyOf } from '../../content/writing/keys.js';
import type { Database } from '../../db/database.js';
import { isIn } from '../../db/is-in.js';
import type { Queries } from '../../db/queries.js';
import type { Schema } from '../../db/schema.js';
import type { Row } from '../../db/tables.js';
import { engineFor } from '../engines/engine-for.js';
import type { Entry } from '../engines/search-engine.js';
import { joinLivePages, type SearchTables, samePage, withSearchTables } from '../search-tables.js';
import { MarkupStripper } from '../text/markup-stripper.js';
import { PageText, type Recipe } from '../text/page-text.js';
import { indexTransaction } from './index-transaction.js';
import { recipeInForce } from './recipe.js';
import { digestOf } from './sweep.js';

/** A batch ends when it has reached either its pages or its time. */
export interface BatchSize {
  readonly pages: number;
  readonly milliseconds: number;
  /** How many pages are in memory at a time. */
  readonly step: number;
}

/** A batch of this size is short enough not to hold up a server's requests. */
export const SMALL_BATCH: BatchSize = { pages: 256, milliseconds: 10, step: 16 };

/** Works off part of the queue in one transaction, and returns how many rows. The newest go first, so no edit waits long. */
export function indexBatch(database: Database, known: Schema, recipe: Recipe, size: BatchSize): Promise<number> {
  return indexTransaction(database, known, async (opened, inspect) => {
    const db = withSearchTables(opened.db);
    const deadline = performance.now() + size.milliseconds;
    // The queue is read before any page or column, so a change that we do not see stays queued.
    const queued = await db.selectFrom('search_queue').selectAll().orderBy('id', 'desc').limit(size.pages).execute();
    // A large batch takes one language at a time, whose words then stay in the processor's cache.
    if (queued.length > SMALL_BATCH.pages) queued.sort((a, b) => Number(a.lang > b.lang) - Number(a.lang < b.lang));
    const locked = await inspect();
    const { schema } = locked;
    const text = PageText.in(schema, await recipeInForce(locked, recipe));
    const newest = await db.selectFrom('search_entries').select('id').orderBy('id', 'desc').limit(1).executeTakeFirst();
    const writer = engineFor(schema.dialect).writer(locked);
    const stripper = new MarkupStripper();

    let lastId = newest?.id ?? 0;
    const entryOf = (row: Row): Entry => ({
      id: ++lastId,
      lang: String(row.lang),
      internalId: Number(row.internalId),
      digest: row.digest?.toString() ?? null,
      ...text.of(row, (source, format) => stripper.roughText(source, format)),
    });

    const done = new Set<number>();
    for (const step of batches(queued, size.step)) {
      const fresh = new Map(step.filter(({ id }) => !done.has(id)).map((row) => [keyOf('pages', row), row.id]));
      if (fresh.size === 0) continue;
      const among = isIn(sql.ref('q.id'), fresh.values());
      for (const id of [...step.map(({ id }) => id), ...(await idsIn(locked, 'search_queue', among))]) done.add(id);
      await writer.remove(await idsIn(locked, 'search_entries', among));
      await writer.add((await livePages(locked, text, among)).map(entryOf));
      if (performance.now() > deadline) break;
    }

    await writer.finish();
    for (const ids of batches(done)) await db.deleteFrom('search_queue').where('id', 'in', ids).execute();
    return done.size;
  });
}

/** The ids of a table's rows for the same pages as the rows of the queue that `among` selects, under the alias `q`. */
async function idsIn({ db }: Queries, table: keyof SearchTables, among: Expression<SqlBool>): Promise<number[]> {
  const { rows } = await sql<{ id: number }>`select t.id from ${sql.table('search_queue')} as q
    cross join ${sql.table(table)} as t where ${among} and ${samePage('t', 'q')}`.execute(db);
  return rows.map(({ id }) => id);
}

async function livePages({ db, schema }: Queries, text: PageText, among: Expression<SqlBool>): Promise<Row[]> {
  const digest = schema.dialect === 'mysql' ? [digestOf(text).as('digest')] : [];
  const { rows } =
    await sql<Row>`select q.lang, ${sql.ref('q.internalId')}, ${sql.join([...text.selection(), ...digest])}
    from ${sql.table('search_queue')} as q ${joinLivePages(schema, 'q')} where ${among} order by q.id desc`.execute(db);
  return rows;
}
