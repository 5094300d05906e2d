import type { Db, Row } from '../../db/tables.js';
import { today } from '../dates/calendar-day.js';
import { foldPath } from '../page-id.js';
import { batches, sameValue, type TableName } from './keys.js';
import { insertRows } from './stored-rows.js';

/** Makes the changes that an edit implies: it adds redirects from old URLs, and updates `lastmod`. */
export class SideEffects {
  private readonly changed = new Set<number>();
  private readonly dated = new Set<number>();
  /** The redirects to add, by old path. Each names the page and not its new URL, so no chain of redirects can form. */
  private readonly redirects = new Map<string, Row>();
  private readonly removedPages: Row[] = [];

  /** Records what the edit sets explicitly. Such a `lastmod` or redirect is kept, even if it equals the stored one. */
  stated(table: TableName, row: Readonly<Row>): void {
    if (table === 'structure' && 'lastmod' in row) this.dated.add(Number(row.internalId));
    if (table === 'redirects') this.redirects.delete(String(row.path));
  }

  wrote(table: TableName, row: Readonly<Row>, before: Readonly<Row> | undefined): void {
    if (table === 'structure' && !before) this.changed.add(Number(row.internalId));
    if (table === 'values' || table === 'loops') this.touch(row);
    if (table !== 'pages') return;
    const differs = (column: string): boolean =>
      column !== 'pageId' && !sameValue(column, before?.[column], row[column]);
    if (!row.draft && Object.keys(row).some(differs)) this.touch(row);
    if (before && before.pageId !== row.pageId) this.moved(before);
  }

  removed(table: TableName, row: Readonly<Row>): void {
    if (table === 'values' || table === 'loops') this.touch(row);
    if (table === 'pages') this.removedPages.push({ lang: row.lang ?? null, internalId: row.internalId ?? null });
  }

  async apply(db: Db): Promise<void> {
    for (const rows of batches(this.redirects.values())) {
      const paths = rows.map(({ path }) => String(path));
      await db.deleteFrom('redirects').where('path', 'in', paths).execute();
      await insertRows(db, 'redirects', rows);
    }
    // The redirects of removed pages are deleted, or they would lead to whichever page gets the same id next.
    for (const rows of batches(this.removedPages)) {
      const stale = await db
        .selectFrom('redirects as r')
        .leftJoin('pages as p', (join) =>
          join.onRef('p.lang', '=', 'r.lang').onRef('p.internalId', '=', 'r.internalId'),
        )
        .select('r.path')
        .where(
          'r.internalId',
          'in',
          rows.map(({ internalId }) => Number(internalId)),
        )
        .where('p.pageId', 'is', null)
        .execute();
      for (const paths of batches(stale.map(({ path }) => path))) {
        await db.deleteFrom('redirects').where('path', 'in', paths).execute();
      }
    }
    for (const ids of batches([...this.changed].filter((id) => !this.dated.has(id)))) {
      await db.updateTable('structure').set({ lastmod: today() }).where('internalId', 'in', ids).execute();
    }
  }

  private touch({ internalId }: Readonly<Row>): void {
    if (typeof internalId === 'number') this.changed.add(internalId);
  }

  private moved({ pageId, lang = null, internalId = null }: Readonly<Row>): void {
    const path = foldPath(String(pageId));
    if (path) this.redirects.set(path, { path, lang, internalId });
  }
}
