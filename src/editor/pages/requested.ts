import type { Language } from '../../content/languages/language.js';
import { findNode } from '../../content/tree/nodes.js';
import type { Queries } from '../../db/queries.js';
import { Refusal } from '../forms/refusal.js';
import { type Guest, type Visit, wholeNumber } from '../requests/visit.js';
import { loadPage, type StoredPage } from './stored-page.js';

/** The page with this id from a URL or a form, or a 404. Pass a write's `queries` to read inside it. */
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

/** `requestedNode` for a query parameter that may be absent. */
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
