import { LIFETIMES } from '../content/changefreq.js';
import { calendarDay } from '../content/dates/calendar-day.js';
import { hreflangLinks } from '../content/languages/hreflang-links.js';
import { decodePath } from '../content/page-id.js';
import type { ListedPage } from '../content/reading/listed-pages.js';
import type { SiteUrls } from '../content/site-urls.js';
import type { Snapshot } from '../content/snapshot.js';

const MAX_URL_LENGTH = 2047;

export interface SitemapSource {
  readonly snapshot: Snapshot;
  readonly urls: SiteUrls;
  readonly settings: { readonly defaultLang: string; readonly status404: number };
}

/** One `<url>` element. A value that the sitemap protocol would not accept is left out. */
export interface SitemapEntry {
  readonly pageId: string;
  readonly lang: string;
  readonly loc: string;
  readonly lastmod: string | undefined;
  readonly changefreq: string | undefined;
  readonly priority: number | undefined;
  /** All versions of a page share this array. */
  readonly alternates: readonly { readonly hreflang: string; readonly href: string }[];
}

/** An entry for each language that a page is published in. */
export function sitemapEntries({ snapshot, urls, settings }: SitemapSource, page: ListedPage): SitemapEntry[] {
  const alternates = hreflangLinks(page.versions, snapshot.languages, settings.defaultLang).map(
    ({ hreflang, pageId }) => ({
      hreflang,
      href: withinLengthLimit(urls.absolute(pageId)),
    }),
  );
  const frequency = String(page.changefreq).toLowerCase();
  const changefreq = LIFETIMES.has(frequency) ? frequency : undefined;
  const stated = Number.parseFloat(String(page.priority));
  const priority = stated >= 0 && stated <= 1 ? Number(stated.toFixed(6)) : undefined;
  return snapshot.languages.all.flatMap((language) => {
    const pageId = page.versions.get(language);
    if (pageId === undefined) return [];
    return {
      pageId,
      lang: language.lang,
      loc: withinLengthLimit(urls.absolute(pageId)),
      lastmod: calendarDay(page.lastmods.get(language)),
      changefreq,
      priority,
      alternates,
    };
  });
}

/** Shortens a URL that is over the protocol's limit by unescaping its non-ASCII letters, which the protocol allows. */
function withinLengthLimit(url: string): string {
  if (url.length <= MAX_URL_LENGTH) return url;
  return url.replace(
    /(?:%[89A-F].)+/g,
    (escaped) => decodePath(escaped)?.replace(/[^\p{L}\p{M}\p{N}]/gu, encodeURIComponent) ?? escaped,
  );
}
