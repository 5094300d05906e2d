import type { Language } from './language.js';
import type { Languages } from './languages.js';

/** The `hreflang` links to a page's versions. `x-default` is the one in `defaultLang`, else the first. */
export function hreflangLinks(
  versions: ReadonlyMap<Language, string>,
  languages: Languages,
  defaultLang: string,
): { hreflang: string; pageId: string }[] {
  const links = languages.all.flatMap((language) => {
    const pageId = versions.get(language);
    return pageId === undefined ? [] : { hreflang: language.tag, pageId };
  });
  const preferred = languages.find(defaultLang)?.tag;
  const fallback = links.find(({ hreflang }) => hreflang === preferred) ?? links[0];
  return fallback ? [...links, { hreflang: 'x-default', pageId: fallback.pageId }] : [];
}
