import type { PageLink } from '../../markdown/page-link.js';
import type { Language } from '../languages/language.js';
import { andThen, type MaybePromise } from '../maybe-promise.js';
import type { Reader } from '../reader.js';
import type { SiteUrls } from '../site-urls.js';

export interface LinkContext {
  readonly reader: Reader;
  readonly urls: SiteUrls;
  /** The id of the page whose body has the link. */
  readonly from: number | null;
  /** The language of the page that the visitor is reading. */
  readonly language: Language;
  readonly defaultLang: string;
}

/** The present URL of the page that a link means, if that page is published in any language. */
export function urlOfPageLink(link: PageLink, context: LinkContext): MaybePromise<string | undefined> {
  const target = 'file' in link ? context.reader.pageOfFileLink(context.from, link.file) : link.internalId;
  const url = andThen(target, (internalId) => (internalId === undefined ? undefined : urlOfPage(internalId, context)));
  return andThen(url, (found) => found && found + link.suffix);
}

/** The URL of the page in the visitor's language, else in its fallbacks, else in `defaultLang`, else in any language. */
function urlOfPage(internalId: number, context: LinkContext): MaybePromise<string | undefined> {
  const { reader, urls, language, defaultLang } = context;
  const { languages } = reader;
  return andThen(reader.linkedPage(internalId), (versions) => {
    for (const candidate of [...languages.chain(language), languages.find(defaultLang), ...languages.all]) {
      const pageId = candidate && versions.get(candidate);
      if (pageId !== undefined) return urls.path(pageId);
    }
    return undefined;
  });
}
