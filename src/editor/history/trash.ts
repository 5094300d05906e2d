import type { Slice } from '../../content/tree/outline.js';
import { type RemovedPage, removedPage } from '../../content/tree/removed-page.js';
import { restoreBranch } from '../../content/tree/restore-branch.js';
import type { Edit, RowChange } from '../../content/writing/edit.js';
import { insertRows } from '../../content/writing/stored-rows.js';
import { type EditorDb, editorDb } from '../tables.js';
import type { LogEntry } from './log.js';

/** Keeps a deleted branch under the log entry of its deletion. */
export function putInTrash({ queries }: Edit, entry: number, removed: readonly RemovedPage[]): Promise<void> {
  const rows = removed.map((page, position) => ({
    entry,
    position,
    internalId: page.node.internalId,
    page: JSON.stringify(page),
  }));
  return insertRows(queries.db, 'editor_trash', rows);
}

/** Brings back all that one deletion removed. */
export async function takeFromTrash(edit: Edit, entry: number): Promise<RowChange[]> {
  const db = editorDb(edit.queries);
  const rows = await db
    .selectFrom('editor_trash')
    .select('page')
    .where('entry', '=', entry)
    .orderBy('position')
    .execute();
  await db.deleteFrom('editor_trash').where('entry', '=', entry).execute();
  return restoreBranch(
    edit,
    rows.map(({ page }) => removedPage.parse(JSON.parse(page))),
  );
}

/** Returns the log entry of the latest deletion that removed this page, alone or along with an ancestor. */
export async function deletionOf(db: EditorDb, internalId: number): Promise<number | undefined> {
  const holders = db.selectFrom('editor_trash').select('entry').where('internalId', '=', internalId);
  return (await holders.orderBy('entry', 'desc').limit(1).executeTakeFirst())?.entry;
}

/** Lists the deletions that can be undone, the newest first, with the number of pages that each removed. */
export function listTrash(db: EditorDb, { offset, limit }: Slice): Promise<(LogEntry & { pages: unknown })[]> {
  const sizes = db
    .selectFrom('editor_trash')
    .select(({ fn }) => ['entry', fn.countAll().as('pages')])
    .groupBy('entry');
  return db
    .selectFrom(sizes.as('t'))
    .innerJoin('editor_log as l', 'l.id', 't.entry')
    .select(['l.id', 'l.at', 'l.author', 'l.action', 'l.subject', 'l.internalId', 'l.lang', 't.pages'])
    .orderBy('l.id', 'desc')
    .limit(limit)
    .offset(offset)
    .execute();
}
