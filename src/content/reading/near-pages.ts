import { sql } from 'kysely';
import { type Prepared, slot } from '../../db/queries.js';
import type { Languages } from '../languages/languages.js';
import { hasTurkishCase, lowerSlug, withTurkishCapitals } from '../languages/turkish-case.js';
import { foldPath, tidyPath } from '../page-id.js';
import type { Snapshot } from '../snapshot.js';
import { LINK_COLUMNS, livePages, type PageLink } from './pages.js';

const withAnyOfPageIds: Prepared<PageLink> = (db, schema) =>
  livePages(db, schema)
    .select(LINK_COLUMNS)
    .where(
      'p.pageId',
      'in',
      [0, 1, 2, 3, 4].map((index) => slot<string>(index)),
    );

const withLowerCasePageId: Prepared<PageLink> = (db, schema) =>
  livePages(db, schema)
    .select(LINK_COLUMNS)
    .where(sql`lower(${sql.ref('p.pageId')})`, '=', sql`lower(${slot(0)})`);

const nextPageIdFrom: Prepared<{ pageId: string }> = (db) =>
  db.selectFrom('pages').select('pageId').where('pageId', '>=', slot<string>(0)).orderBy('pageId').limit(1);

/** The published page whose pageId differs from `path` only in slashes, case or the way accents are composed. */
export async function findSpelling(snapshot: Snapshot, path: string): Promise<PageLink | undefined> {
  const tidy = tidyPath(path);
  const found = await findLikely(snapshot, tidy);
  if (found) return found;
  if (snapshot.queries.schema.dialect === 'postgres')
    return closestMatch(snapshot, await byLowerCase(snapshot, tidy), tidy);
  const stored = await searchCases(snapshot, tidy);
  return stored === undefined ? undefined : findLikely(snapshot, stored);
}

/** Like `findSpelling`, but it tries only the few most likely spellings, which is quicker. */
export async function findLikely(snapshot: Snapshot, tidy: string): Promise<PageLink | undefined> {
  const spellings = [tidy, `${tidy}/`, `/${tidy}`, tidy.toLowerCase(), lowerSlug(snapshot.languages, tidy)];
  const found = closestMatch(snapshot, await snapshot.queries.run(withAnyOfPageIds, ...spellings), tidy);
  if (found || tidy === tidy.normalize('NFD')) return found;
  // This is a second query because a Latin-1 column in MySQL refuses a whole list that has a combining accent in it.
  return closestMatch(
    snapshot,
    await snapshot.queries.run(withAnyOfPageIds, ...spellings.map((one) => one.normalize('NFD'))),
    tidy,
  );
}

/** Chooses the link that matches `tidy` most closely: one in the same case comes before one in another case. */
function closestMatch({ languages }: Snapshot, links: PageLink[], tidy: string): PageLink | undefined {
  const known = links.filter(({ lang }) => languages.find(lang));
  for (const fold of [tidyPath, ...caseFolds(languages)]) {
    const found = known.find(({ pageId }) => fold(String(pageId)) === fold(tidy));
    if (found) return found;
  }
  return undefined;
}

/** The two ways to ignore case: by the rules of the path's language, and by the rules that most languages share. */
function caseFolds(languages: Languages): ((path: string) => string)[] {
  return [(path) => foldPath(lowerSlug(languages, tidyPath(path))), foldPath];
}

/** PostgreSQL has an index on `lower(pageId)`, which does not know the Turkish rules. */
function byLowerCase({ queries, languages }: Snapshot, tidy: string): Promise<PageLink[]> {
  if (!hasTurkishCase(languages, tidy)) return queries.run(withLowerCasePageId, tidy);
  const spellings = [tidy, ...withTurkishCapitals(lowerSlug(languages, tidy))];
  return livePages(queries.db, queries.schema)
    .select(LINK_COLUMNS)
    .where(
      sql`lower(${sql.ref('p.pageId')})`,
      'in',
      spellings.map((one) => sql`lower(${one})`),
    )
    .execute();
}

/**
 * Finds a pageId in any case through a case-sensitive index, so that a miss never reads the whole table.
 * It tries each case of one letter after another, and drops a prefix as soon as no pageId starts with it.
 */
function searchCases({ queries, languages }: Snapshot, tidy: string): Promise<string | undefined> {
  const locale = hasTurkishCase(languages, tidy) ? 'tr' : 'en';
  const folds = caseFolds(languages);
  const search = async (start: string, [letter, ...rest]: string[], known: string): Promise<string | undefined> => {
    if (letter === undefined) return undefined;
    const ownCases = [letter.toLocaleLowerCase(locale), letter.toLocaleUpperCase(locale)];
    for (const variant of new Set([...ownCases, letter.toLowerCase(), letter.toUpperCase(), letter])) {
      const tried = start + variant;
      const first = known.startsWith(tried)
        ? known
        : String((await queries.run(nextPageIdFrom, tried))[0]?.pageId ?? '');
      if (!first.startsWith(tried)) continue;
      if (folds.some((fold) => fold(first) === fold(tidy))) return first;
      const found = await search(tried, rest, first);
      if (found !== undefined) return found;
    }
    return undefined;
  };
  return search('', [...tidy], '');
}

/** Finds up to 1,000 pageIds, published or not, that are one of these prefixes followed by ASCII letters or digits. */
export async function pageIdsStarting({ queries }: Snapshot, starts: readonly string[]): Promise<string[]> {
  const rows = await queries.db
    .selectFrom('pages')
    .select('pageId')
    .where((where) => where.or(starts.map((start) => where.between('pageId', start, `${start}zzz`))))
    .limit(1000)
    .execute();
  return rows.map(({ pageId }) => pageId);
}
