import { batches, keyOf } from '../../../content/writing/keys.js';
import { deleteRow, insertRows } from '../../../content/writing/stored-rows.js';
import type { Db, Row } from '../../../db/tables.js';
import { listRows } from '../../lists/list-rows.js';
import { loopsOfPages, type PageLoops, typedLists } from '../../lists/page-loops.js';
import { frontMatterLists, sameRows, storedLists } from '../../lists/stored-lists.js';
import type { Version } from '../../planning/pages/front-matter.js';
import type { Plan } from '../../planning/planner.js';
import type { PageEdit } from './page-edit.js';

/** Makes a file's lists and maps say what the database's loops do. Gives the rows that the file then holds. */
export function writeLists(edit: PageEdit, loops: PageLoops | undefined, page: Readonly<Row>): Row[] {
  const typed = typedLists(edit.version);
  const isTaken = (name: string): boolean =>
    Boolean(loops?.inTables.has(name)) || edit.has(`pages.${name}`) || Boolean(page[name]);
  const lists = frontMatterLists(loops?.rows ?? [], isTaken, typed);
  const before = listRows(typed);
  for (const [name, rows] of before) if (!lists.has(name) && rows.length > 0) edit.remove(`loops.${name}`);
  for (const [name, { list, rows }] of lists) {
    if (!sameRows(rows, before.get(name) ?? [])) edit.set(`loops.${name}`, name, list);
  }
  return [...lists.values()].flatMap(({ rows }) => rows);
}

/** A list of front matter whose rows in the database have other ranks than its items would get from the file. */
export interface UnevenList {
  readonly name: string;
  readonly version: Version;
  readonly stored: readonly Row[];
  readonly even: readonly Row[];
}

/** Removing an item leaves a gap in a loop's ranks, which a list cannot have. This finds such loops. */
export async function unevenLists(db: Db, plan: Plan): Promise<UnevenList[]> {
  const uneven: UnevenList[] = [];
  const withLists = [...plan.pages].filter(([, { versions }]) =>
    [...versions.values()].some(({ lists }) => lists.size > 0),
  );
  for (const pages of batches(withLists)) {
    const byPage = await loopsOfPages(
      db,
      pages.map(([id]) => id),
      plan,
    );
    for (const [internalId, { versions }] of pages) {
      for (const [lang, version] of versions) {
        const { rows = [], inTables = new Set() } = byPage.get(keyOf('pages', { lang, internalId })) ?? {};
        const lists = storedLists(rows, typedLists(version));
        // Other rows may count on the ranks as they are.
        if (inTables.size > 0 || [...lists.values()].flatMap((list) => list.rows).length !== rows.length) continue;
        const own = [...lists].filter(([name]) => version.lists.has(name));
        const seeded = listRows(new Map(own.map(([name, { list }]) => [name, list])));
        for (const [name, { rows: stored }] of own) {
          const even = (seeded.get(name) ?? []).map((row) => ({ ...row, lang, internalId }));
          if (!sameRows(stored, even)) uneven.push({ name, version, stored, even });
        }
      }
    }
  }
  return uneven;
}

/** Gives the rows of these lists the ranks that their files will give them. No visitor sees a difference. */
export async function renumberLists(db: Db, lists: readonly UnevenList[]): Promise<void> {
  for (const row of lists.flatMap(({ stored }) => stored)) await deleteRow(db, 'loops', row);
  await insertRows(
    db,
    'loops',
    lists.flatMap(({ even }) => even),
  );
}
