import { type Prepared, slot } from '../../db/queries.js';
import type { Value } from '../../db/tables.js';
import type { Language } from '../languages/language.js';
import type { MaybePromise } from '../maybe-promise.js';
import type { Snapshot } from '../snapshot.js';
import { listed, published } from '../visibility.js';
import { hasNumber } from './number-column.js';
import { LINK_COLUMNS, livePages, livePagesByPlace, type PageLink } from './pages.js';

/** The pageIds of one page, by language. */
export type Translations = ReadonlyMap<Language, string>;

const versions: Prepared<{ pageId: string; lang: string }> = (db, schema) =>
  db
    .selectFrom('pages as p')
    .select(['p.pageId', 'p.lang'])
    .where(hasNumber(schema, 'pages', 'internalId', [slot(0)]))
    .where(published(schema))
    // Naming the languages lets an adopted table use its key, which starts with `lang`.
    .$if(schema.origin === 'adopted' && schema.has('lang'), (query) =>
      query.where('p.lang', 'in', db.selectFrom('lang as l').select('l.lang')),
    );

/** The pageIds of the published versions of a page. */
export async function translationsOf({ queries, languages }: Snapshot, internalId: Value): Promise<Translations> {
  const found = new Map<Language, string>();
  for (const { lang, pageId } of await queries.run(versions, internalId)) {
    const language = languages.find(lang);
    if (language) found.set(language, String(pageId));
  }
  return found;
}

/** Like `translationsOf`, but kept in the memo, for a page that many others link to. */
export function linkedPage(snapshot: Snapshot, internalId: Value): MaybePromise<Translations> {
  const bytes = (found: Translations): number => 300 * found.size;
  return snapshot.memo.get(['link', internalId], () => translationsOf(snapshot, internalId), bytes);
}

/** The pageId of a language's home page: the page named after the language, or else its first top-level page. */
export function homeOf(snapshot: Snapshot, language: Language, status404: Value): MaybePromise<string | undefined> {
  return snapshot.memo.get(['home', language, status404], async () => {
    const { db, schema } = snapshot.queries;
    const inLanguage = (from: typeof livePages) =>
      from(db, schema).select(LINK_COLUMNS).where('p.lang', '=', language.lang).limit(2);
    const pages = inLanguage(livePages);
    const top = schema.has('structure', 'lineage', 'rank')
      ? inLanguage(livePagesByPlace).where('s.lineage', '=', '').orderBy('s.rank')
      : pages.orderBy('p.internalId');
    for (const query of [pages.where('p.pageId', '=', language.lang), top.where(listed(schema)), top, pages]) {
      const found: PageLink[] = await query.execute();
      const home = found.find(({ internalId }) => String(internalId) !== String(status404));
      if (home) return String(home.pageId);
    }
    return undefined;
  });
}
