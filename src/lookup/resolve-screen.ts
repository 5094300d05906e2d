import type { Collection } from '../content/collections/reading/collections.js';
import {
  feedPath,
  type ScreenAddress,
  screenAddresses,
  screenCount,
  screenPath,
} from '../content/collections/screen.js';
import { termKey } from '../content/collections/terms.js';
import type { Language } from '../content/languages/language.js';
import { tidyPath } from '../content/page-id.js';
import type { Reader } from '../content/reader.js';
import type { PageLink } from '../content/reading/pages.js';
import type { Resolution } from './resolution.js';

/** Finds the page that another spelling or a former address leads to. */
type FindMoved = (tidy: string) => Promise<PageLink | undefined>;

/**
 * Finds the feed or the screen of a collection at this path. Other spellings redirect to it, and so do the paths below
 * a section's former address, which keeps the subscribers of a feed when the section is renamed.
 */
export async function resolveScreen(
  reader: Reader,
  path: string,
  findMoved: FindMoved,
): Promise<Resolution | undefined> {
  const tidy = tidyPath(path);
  for (const collection of await reader.collections()) {
    for (const address of screenAddresses(tidy, collection)) {
      const language = await languageOfSection(reader, collection, address.section, findMoved);
      const found = language && (await resolveAddress(reader, collection, language, address));
      if (!found) continue;
      // A site's own redirect keeps its address.
      if (await reader.redirectFrom(tidy)) return undefined;
      return found.path === path ? found.resolution : { kind: 'redirect', pageId: found.path, why: 'moved' };
    }
  }
  return undefined;
}

/** The language in which `tidy` leads to the collection's section, if it does. */
async function languageOfSection(
  reader: Reader,
  { sectionId }: Collection,
  tidy: string,
  findMoved: FindMoved,
): Promise<Language | undefined> {
  for (const [language, pageId] of await reader.linkedPage(sectionId)) if (tidyPath(pageId) === tidy) return language;
  const moved = await findMoved(tidy);
  return moved && Number(moved.internalId) === sectionId ? reader.languages.find(moved.lang) : undefined;
}

async function resolveAddress(
  reader: Reader,
  collection: Collection,
  language: Language,
  { isFeed, term: named, number }: ScreenAddress,
): Promise<{ path: string; resolution: Resolution } | undefined> {
  const page = await reader.pageByKey(language, collection.sectionId);
  if (!page) return undefined;
  if (isFeed) return { path: feedPath(page.pageId), resolution: { kind: 'feed', page, collection } };

  const listing = await reader.listing(collection, language);
  const term = named && listing.terms.get(named.field)?.get(termKey(named.slug, language));
  if ((named && !term) || number < 1 || number > screenCount({ collection, term }, listing)) return undefined;
  const screen = { collection, term, number };
  return { path: screenPath(page.pageId, screen), resolution: { kind: 'page', page: { ...page, screen } } };
}
