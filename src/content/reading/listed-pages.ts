import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Value } from '../../db/tables.js';
import type { Language } from '../languages/language.js';
import type { Snapshot } from '../snapshot.js';
import { listed } from '../visibility.js';
import { lastmodOf } from './lastmod.js';
import type { Translations } from './links.js';
import { hasNumber, isUntyped } from './number-column.js';
import { livePagesByPlace } from './pages.js';

/** These batches are small enough that one query and the work on its rows never hold up other requests. */
const IDS_PER_QUERY = 1000;
const VERSIONS_PER_QUERY = 300;

/** A page of the sitemap, with its published versions in all languages. */
export interface ListedPage {
  readonly versions: Translations;
  readonly lastmods: ReadonlyMap<Language, Value>;
  readonly changefreq: Value;
  readonly priority: Value;
}

/** The internalIds that belong in a sitemap, by falling priority and then by id. */
export async function listedIds({ queries: { db, schema } }: Snapshot, status404: number): Promise<number[]> {
  const byPriority = new Map<number, number[]>();
  // Ids that may be stored as text do not sort as numbers, so they cannot be read in batches.
  const step = isUntyped(schema, 'structure', 'internalId') ? Number.MAX_SAFE_INTEGER : IDS_PER_QUERY;
  const all = db
    .selectFrom('structure as s')
    .select('s.internalId')
    .$if(schema.has('structure', 'priority'), (query) => query.select('s.priority'))
    .where(listed(schema))
    .orderBy('s.internalId')
    .limit(step);
  let last: number | undefined;
  do {
    const rows = await (last === undefined ? all : all.where('s.internalId', '>', last)).execute();
    for (const { internalId, priority } of rows) {
      const rank = Number(priority) || 0;
      if (internalId !== status404) byPriority.get(rank)?.push(internalId) ?? byPriority.set(rank, [internalId]);
    }
    last = rows[step - 1]?.internalId;
    await nextTurn();
  } while (last !== undefined);
  const ordered: number[] = [];
  for (const [, ids] of [...byPriority].sort(([a], [b]) => b - a)) for (const id of ids) ordered.push(id);
  return ordered;
}

/** Yields the pages with these ids in batches, in the same order. A deleted or unpublished page has no versions. */
export async function* listedPages(snapshot: Snapshot, ids: readonly number[]): AsyncGenerator<ListedPage[]> {
  const { db, schema } = snapshot.queries;
  const langs = snapshot.languages.all.map(({ lang }) => lang);
  const columns = (['changefreq', 'priority'] as const).filter((name) => schema.has('structure', name));
  const step = Math.ceil(VERSIONS_PER_QUERY / (langs.length || 1));

  for (let start = 0; start < ids.length && langs.length > 0; start += step) {
    const batch = ids.slice(start, start + step);
    const rows = await livePagesByPlace(db, schema)
      .select(['s.internalId', 'p.lang', 'p.pageId', ...columns.map((name) => `s.${name}` as const)])
      .select(lastmodOf(schema).as('lastmod'))
      .where(hasNumber(schema, 'structure', 'internalId', batch))
      .$if(schema.origin === 'adopted', (query) => query.where('p.lang', 'in', langs))
      .execute();
    const pages = new Map<number, ListedPage & { versions: Map<Language, string>; lastmods: Map<Language, Value> }>();
    for (const { internalId, lang, pageId, lastmod = null, changefreq = null, priority = null } of rows) {
      const page = pages.get(internalId) ?? { versions: new Map(), lastmods: new Map(), changefreq, priority };
      const language = snapshot.languages.find(lang);
      if (!language) continue;
      page.versions.set(language, String(pageId));
      page.lastmods.set(language, lastmod);
      pages.set(internalId, page);
    }
    yield batch.map(
      (id) => pages.get(id) ?? { versions: new Map(), lastmods: new Map(), changefreq: null, priority: null },
    );
    await nextTurn();
  }
}
