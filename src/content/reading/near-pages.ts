import { sql } from 'kysely';
import { type Prepared, slot } from '../../db/queries.js';
import { foldPath, tidyPath } from '../page-id.js';
import type { Snapshot } from '../snapshot.js';
import { LINK_COLUMNS, livePages, type PageLink } from './pages.js';

const spelled: Prepared<PageLink> = (db, schema) =>
  livePages(db, schema)
    .select(LINK_COLUMNS)
    .where(
      'p.pageId',
      'in',
      [0, 1, 2, 3, 4].map((index) => slot<string>(index)),
    );

const lowerCased: Prepared<PageLink> = (db, schema) =>
  livePages(db, schema)
    .select(LINK_COLUMNS)
    .where(sql`lower(${sql.ref('p.pageId')})`, '=', sql`lower(${slot(0)})`);

const firstFrom: Prepared<{ pageId: string }> = (db) =>
  db.selectFrom('pages').select('pageId').where('pageId', '>=', slot<string>(0)).orderBy('pageId').limit(1);

/** The published page whose pageId differs from `path` only in slashes, accents' composition or case. */
export async function findSpelling(snapshot: Snapshot, path: string): Promise<PageLink | undefined> {
  const tidy = tidyPath(path);
  const found = await findLikely(snapshot, tidy);
  if (found) return found;
  if (snapshot.queries.schema.dialect === 'postgres')
    return best(snapshot, await snapshot.queries.run(lowerCased, tidy), tidy);
  const stored = await searchCases(snapshot, '', [...tidy], foldPath(tidy));
  return stored === undefined ? undefined : findLikely(snapshot, stored);
}

/** `findSpelling` for only the spellings that are quick to try. */
export async function findLikely(snapshot: Snapshot, tidy: string): Promise<PageLink | undefined> {
  const lowerSlug = tidy.replace(/\/.*/s, (slug) => slug.toLowerCase());
  const spellings = [tidy, `${tidy}/`, `/${tidy}`, tidy.toLowerCase(), lowerSlug];
  const found = best(snapshot, await snapshot.queries.run(spelled, ...spellings), tidy);
  if (found || tidy === tidy.normalize('NFD')) return found;
  // Apart, because a Latin-1 column in MySQL refuses a whole list that has a combining accent in it.
  return best(snapshot, await snapshot.queries.run(spelled, ...spellings.map((one) => one.normalize('NFD'))), tidy);
}

function best({ languages }: Snapshot, links: PageLink[], tidy: string): PageLink | undefined {
  const near = links.filter(({ pageId, lang }) => languages.find(lang) && foldPath(String(pageId)) === foldPath(tidy));
  return near.find(({ pageId }) => tidyPath(String(pageId)) === tidy) ?? near[0];
}

/**
 * Finds a pageId in any case through a case-sensitive index, so that a miss never reads the whole table.
 * It tries both cases of one letter after another, and gives up on a start that no pageId has.
 */
async function searchCases(
  snapshot: Snapshot,
  start: string,
  rest: string[],
  wanted: string,
  known = '',
): Promise<string | undefined> {
  const [letter, ...after] = rest;
  if (letter === undefined) return undefined;
  for (const variant of new Set([letter.toLowerCase(), letter.toUpperCase(), letter])) {
    const tried = start + variant;
    const first = known.startsWith(tried)
      ? known
      : String((await snapshot.queries.run(firstFrom, tried))[0]?.pageId ?? '');
    if (!first.startsWith(tried)) continue;
    if (foldPath(first) === wanted) return first;
    const found = await searchCases(snapshot, tried, after, wanted, first);
    if (found !== undefined) return found;
  }
  return undefined;
}

/** Some of the pageIds, published or not, that go on from one of these in ASCII. */
export async function pageIdsStarting({ queries }: Snapshot, starts: readonly string[]): Promise<string[]> {
  const rows = await queries.db
    .selectFrom('pages')
    .select('pageId')
    .where((where) => where.or(starts.map((start) => where.between('pageId', start, `${start}zzz`))))
    .limit(1000)
    .execute();
  return rows.map(({ pageId }) => pageId);
}
