import type { Language } from '../content/languages/language.js';
import { tidyPath } from '../content/page-id.js';
import type { Reader } from '../content/reader.js';
import type { PageLink, PageRecord } from '../content/reading/pages.js';
import type { Resolution } from './resolution.js';
import { resolveScreen } from './resolve-screen.js';
import type { Settings } from './settings.js';

const MISS: Resolution = { kind: 'miss' };

/** Finds what a decoded path means. `tags` gives the visitor's languages, best first, and is called only for `/`. */
export async function resolve(
  reader: Reader,
  settings: Settings,
  path: string,
  tags: () => readonly string[] = () => [],
): Promise<Resolution> {
  const page = await findComposed(reader, path);
  if (page) return { kind: 'page', page };

  const { languages } = reader;
  const tidy = tidyPath(path);
  if (tidy === '') {
    const choices = [...languages.preferred(tags()), ...languages.preferred([settings.defaultLang]), ...languages.all];
    return home(reader, settings, choices, 'language');
  }

  const screen = await resolveScreen(reader, path, (section) => findMoved(reader, section));
  if (screen) return screen;

  const moved = await findMoved(reader, tidy);
  if (moved) {
    return moved.internalId === settings.status404
      ? MISS
      : { kind: 'redirect', pageId: String(moved.pageId), why: 'moved' };
  }
  const language = languages.find(tidy);
  return language ? home(reader, settings, languages.chain(language), 'home') : MISS;
}

/** The page with this pageId, however the accents of either are composed. */
export async function findComposed(reader: Reader, pageId: string): Promise<PageRecord | undefined> {
  let page = await reader.page(pageId);
  for (const form of page ? [] : new Set([pageId.normalize('NFC'), pageId.normalize('NFD')])) {
    if (form !== pageId) page ??= await reader.page(form);
  }
  return page;
}

/** The page that a path leads to although it is not its pageId: another spelling, a former address or a translation. */
async function findMoved(reader: Reader, tidy: string): Promise<PageLink | undefined> {
  return (await reader.anySpelling(tidy)) ?? (await reader.redirectFrom(tidy)) ?? translatedSlug(reader, tidy);
}

async function home(
  reader: Reader,
  { status404 }: Settings,
  choices: readonly Language[],
  why: 'home' | 'language',
): Promise<Resolution> {
  for (const language of choices) {
    const pageId = await reader.homeOf(language, status404);
    if (pageId !== undefined) return { kind: 'redirect', pageId, why };
  }
  return MISS;
}

/**
 * Finds the page for a URL in which someone swapped only the language: `de/contact` means the German version of the
 * page that `en/contact` is, or redirects to.
 */
async function translatedSlug(reader: Reader, tidy: string): Promise<PageLink | undefined> {
  const wanted = reader.languages.ofPath(tidy);
  const slash = tidy.indexOf('/');
  if (!wanted || slash < 0) return undefined;
  const languages = [wanted, ...reader.languages.all.filter((other) => other !== wanted)];
  for (const question of ['likelySpelling', 'redirectFrom'] as const) {
    for (const { lang } of languages) {
      const source = await reader[question](lang + tidy.slice(slash));
      const pageId = source && (await reader.translationsOf(source.internalId)).get(wanted);
      if (source && pageId !== undefined) return { pageId, lang: wanted.lang, internalId: source.internalId };
    }
  }
  return undefined;
}
