import type { Language } from '../content/languages/language.js';
import { tidyPath } from '../content/page-id.js';
import { homeOf, translationsOf } from '../content/reading/links.js';
import { findLikely, findSpelling } from '../content/reading/near-pages.js';
import { findPage, type PageLink, type PageRecord } from '../content/reading/pages.js';
import { findRedirect } from '../content/reading/redirects.js';
import type { Snapshot } from '../content/snapshot.js';
import type { Settings } from './settings.js';

/** What a path means. A redirect names a live page by its stored pageId, so it stays on the site and ends there. */
export type Resolution =
  | { readonly kind: 'page'; readonly page: PageRecord }
  | { readonly kind: 'redirect'; readonly pageId: string; readonly why: 'moved' | 'home' | 'language' }
  | { readonly kind: 'miss' };

const MISS: Resolution = { kind: 'miss' };

/** Finds what a decoded path means. `tags` gives the visitor's languages, best first, and is called only for `/`. */
export async function resolve(
  snapshot: Snapshot,
  settings: Settings,
  path: string,
  tags: () => readonly string[] = () => [],
): Promise<Resolution> {
  const page = await findComposed(snapshot, path);
  if (page) return { kind: 'page', page };

  const { languages } = snapshot;
  const tidy = tidyPath(path);
  if (tidy === '') {
    const choices = [...languages.preferred(tags()), ...languages.preferred([settings.defaultLang]), ...languages.all];
    return home(snapshot, settings, choices, 'language');
  }

  const moved =
    (await findSpelling(snapshot, tidy)) ??
    (await findRedirect(snapshot, tidy)) ??
    (await translatedSlug(snapshot, tidy));
  if (moved) {
    return moved.internalId === settings.status404
      ? MISS
      : { kind: 'redirect', pageId: String(moved.pageId), why: 'moved' };
  }
  const language = languages.find(tidy);
  return language ? home(snapshot, settings, languages.chain(language), 'home') : MISS;
}

/** The page with this pageId, however the accents of either are composed. */
export async function findComposed(snapshot: Snapshot, pageId: string): Promise<PageRecord | undefined> {
  let page = await findPage(snapshot, pageId);
  for (const form of page ? [] : new Set([pageId.normalize('NFC'), pageId.normalize('NFD')])) {
    if (form !== pageId) page ??= await findPage(snapshot, form);
  }
  return page;
}

async function home(
  snapshot: Snapshot,
  { status404 }: Settings,
  choices: readonly Language[],
  why: 'home' | 'language',
): Promise<Resolution> {
  for (const language of choices) {
    const pageId = await homeOf(snapshot, language, status404);
    if (pageId !== undefined) return { kind: 'redirect', pageId, why };
  }
  return MISS;
}

/**
 * Finds the page for a URL in which someone swapped only the language: `de/contact` means the German version of the
 * page that `en/contact` is, or redirects to.
 */
async function translatedSlug(snapshot: Snapshot, tidy: string): Promise<PageLink | undefined> {
  const wanted = snapshot.languages.ofPath(tidy);
  const slash = tidy.indexOf('/');
  if (!wanted || slash < 0) return undefined;
  const languages = [wanted, ...snapshot.languages.all.filter((other) => other !== wanted)];
  for (const find of [findLikely, findRedirect]) {
    for (const { lang } of languages) {
      const source = await find(snapshot, lang + tidy.slice(slash));
      const pageId = source && (await translationsOf(snapshot, source.internalId)).get(wanted);
      if (source && pageId !== undefined) return { pageId, lang: wanted.lang, internalId: source.internalId };
    }
  }
  return undefined;
}
