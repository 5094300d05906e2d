import { sql } from 'kysely';
import { z } from 'zod';
import type { Database } from '../../db/database.js';
import type { Queries } from '../../db/queries.js';
import { withSearchTables } from '../search-tables.js';
import type { Recipe } from '../text/page-text.js';
import { indexTransaction } from './index-transaction.js';

/** Raise this when folding or stripping gives other words than before. Every index is then made anew. */
const VERSION = 2;

const storedRecipe = z.object({
  fields: z.array(z.string()),
  htmlFields: z.array(z.string()),
  markdownHtml: z.boolean().optional(),
});

/**
 * Makes this the recipe of the index, and queues all pages if it had another. A process does so once, as it starts:
 * nodes whose configs differ would otherwise undo each other's work without end.
 */
export async function settleRecipe(database: Database, queries: Queries, recipe: Recipe): Promise<void> {
  if ((await readStored(queries)) !== serialize(recipe)) {
    await indexTransaction(database, queries.schema, (locked) => replaceRecipe(locked, recipe));
  }
}

/** The recipe that is stored with the index. If there is none yet, `ours` is stored. */
export async function recipeInForce(locked: Queries, ours: Recipe): Promise<Recipe> {
  const stored = await readStored(locked);
  if (stored) return storedRecipe.parse(JSON.parse(stored));
  await replaceRecipe(locked, ours);
  return ours;
}

async function replaceRecipe(locked: Queries, recipe: Recipe): Promise<void> {
  const db = withSearchTables(locked.db);
  if ((await readStored(locked)) === serialize(recipe)) return;
  await db.deleteFrom('search_recipe').execute();
  await db
    .insertInto('search_recipe')
    .values({ id: 1, recipe: serialize(recipe) })
    .execute();
  // While the index is empty, the triggers have queued every page.
  if (!(await db.selectFrom('search_entries').select('id').limit(1).executeTakeFirst())) return;
  const key = sql`${sql.id('lang')}, ${sql.id('internalId')}`;
  await sql`insert into ${sql.table('search_queue')} (${key}) select ${key} from ${sql.table('pages')}`.execute(db);
}

async function readStored({ db }: Queries): Promise<string | undefined> {
  return (await withSearchTables(db).selectFrom('search_recipe').select('recipe').executeTakeFirst())?.recipe;
}

function serialize({ fields, htmlFields, markdownHtml = false }: Recipe): string {
  return JSON.stringify({ version: VERSION, fields, htmlFields, markdownHtml });
}
