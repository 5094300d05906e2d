import type { Language } from '../../content/languages/language.js';
import { findNode } from '../../content/tree/nodes.js';
import type { Queries } from '../../db/queries.js';
import { Refusal } from '../forms/refusal.js';
import { type Guest, type Visit, wholeNumber } from '../requests/visit.js';
import { loadPage, type StoredPage } from './stored-page.js';

/**
 * Finds the page with an id from a URL or a form, or throws a 404. Pass a transaction's `queries` to read inside it.
 */
export async function requestedNode(
  guest: Guest,
  id: string | null | undefined,
  { db }: Queries = guest.snapshot.queries,
): Promise<StoredPage['node']> {
  const internalId = wholeNumber(id);
  const node = internalId === undefined ? undefined : await findNode(db, internalId);
  if (!node) throw new Refusal(guest.texts.say('problem.pageGone'), 404);
  return node;
}

/** Like `requestedNode`, for a URL parameter that may be absent. */
export async function optionalNode(
  guest: Guest,
  name: string,
  queries?: Queries,
): Promise<StoredPage['node'] | undefined> {
  return guest.query.get(name) ? requestedNode(guest, guest.query.get(name), queries) : undefined;
}

export function requestedLanguage({ snapshot, texts }: Guest, lang: string | null | undefined): Language {
  const language = snapshot.languages.find(lang ?? '');
  if (!language) throw new Refusal(texts.say('rule.noLanguage', { value: lang ?? '' }), 404);
  return language;
}

/** The page that `:id` and `:lang` name. */
export async function requestedPage(visit: Visit, queries = visit.snapshot.queries): Promise<StoredPage> {
  const node = await requestedNode(visit, visit.params.id, queries);
  return loadPage(queries, node, requestedLanguage(visit, visit.params.lang));
}

/** The site's languages as the editor lists them: the default first. */
export function languagesInOrder({ snapshot: { languages }, site }: Guest): Language[] {
  const first = languages.find(site.settings.defaultLang);
  return [...new Set([...(first ? [first] : []), ...languages.all])];
}
