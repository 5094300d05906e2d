import type { Snapshot } from '../snapshot.js';
import { findPage, livePages, type PageRecord } from './pages.js';

const PAGES_PER_QUERY = 1000;

/** Yields every published page, in order of pageId. Only one of them is in memory at a time. */
export async function* publishedPages(snapshot: Snapshot): AsyncGenerator<PageRecord> {
  const { db, schema } = snapshot.queries;
  const all = livePages(db, schema)
    .select('p.pageId')
    .where('p.pageId', 'is not', null)
    .distinct()
    .orderBy('p.pageId')
    .limit(PAGES_PER_QUERY);
  let last: string | undefined;
  do {
    const rows = await (last === undefined ? all : all.where('p.pageId', '>', last)).execute();
    for (const { pageId } of rows) {
      const page = await findPage(snapshot, String(pageId));
      if (page) yield page;
    }
    last = rows[PAGES_PER_QUERY - 1]?.pageId;
  } while (last !== undefined);
}
