import { keyOf } from '../../content/writing/keys.js';
import type { Db, Row } from '../../db/tables.js';
import type { Nested } from '../files/pages/front-matter.js';
import { PAGES_FOLDER } from '../files/seed-folder.js';
import type { Version } from '../planning/pages/front-matter.js';
import type { Plan } from '../planning/planner.js';

/** The loops of one page in one language. */
export interface PageLoops {
  readonly rows: Row[];
  /** The names of the loops that have rows in a table's file. Their other rows go there too. */
  readonly inTables: Set<string>;
}

/** The stored loops of these pages, by the key of their row in `pages`. */
export async function loopsOfPages(db: Db, ids: readonly number[], plan: Plan): Promise<Map<string, PageLoops>> {
  const byPage = new Map<string, PageLoops>();
  for (const row of await db
    .selectFrom('loops')
    .selectAll()
    .where('internalId', 'in', ids)
    .orderBy('param')
    .execute()) {
    const loops = byPage.get(keyOf('pages', row)) ?? { rows: [], inTables: new Set() };
    byPage.set(keyOf('pages', row), loops);
    const origin = plan.origins.loops.get(keyOf('loops', row));
    if (!origin || origin.file.startsWith(PAGES_FOLDER)) loops.rows.push(row);
    else if (row.lineage === '') loops.inTables.add(String(row.loopName));
  }
  return byPage;
}

/** The lists and maps of a page file, by name. */
export function typedLists({ lists }: Version): Map<string, Nested> {
  return new Map([...lists].map(([name, { list }]) => [name, list]));
}
