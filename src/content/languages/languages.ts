import type { Row } from '../../db/tables.js';
import { foldTag, Language, likelyLocale, printedTag } from './language.js';

/** The languages of a site, and the one place where a tag is matched to them. */
export class Languages {
  /** The languages are sorted by their keys, so that lists are the same on every database. */
  readonly all: readonly Language[];
  private readonly byTag = new Map<string, Language>();
  private readonly chains = new Map<Language, Language[]>();

  constructor(rows: readonly Row[]) {
    this.all = rows.map((row) => new Language(row)).sort((a, b) => (a.lang < b.lang ? -1 : 1));
    for (const language of this.all) this.byTag.set(foldTag(language.lang), language).set(language.lang, language);
    for (const language of this.all) {
      const chain = new Set([language]);
      // The loop also visits what it adds. A set ends the chain even if SQL has made the fallbacks run in a circle.
      for (const { row } of chain) chain.add(this.find(String(row.fallback ?? '')) ?? language);
      this.chains.set(language, [...chain]);
    }
  }

  /** Finds a language by any spelling of its tag: `pt-br` and `pt_BR` both find `pt-BR`. */
  find(tag: string): Language | undefined {
    return this.byTag.get(tag) ?? this.byTag.get(foldTag(tag));
  }

  /** The language that a path's first segment names. */
  ofPath(path: string): Language | undefined {
    return this.find(/[^/]+/.exec(path)?.[0] ?? '');
  }

  /** The language itself, then those that it falls back on. */
  chain(language: Language): readonly Language[] {
    return this.chains.get(language) ?? [language];
  }

  /** The languages that a reader understands, the best first. `tags` are those the reader asks for, in order. */
  preferred(tags: readonly string[]): Language[] {
    const offers = this.all.map((language) => ({ language, locale: likelyLocale(language.tag) }));
    const fits = tags.flatMap((tag, order) => {
      const wanted = likelyLocale(printedTag(tag));
      return offers.flatMap(({ language, locale }) => {
        if (language === this.find(tag)) return { language, order, distance: 0 };
        if (!wanted || !locale || baseLanguage(wanted) !== baseLanguage(locale)) return [];
        // Another script is the last resort, after every other language that the reader named.
        if (wanted.script !== locale.script) return { language, order: tags.length + order, distance: 0 };
        const regional = /-([a-z]{2}|\d{3})(-|$)/i.test(language.tag);
        const sameRegion = wanted.region === locale.region;
        return { language, order, distance: regional ? (sameRegion ? 1 : 3) : 2 };
      });
    });
    fits.sort((a, b) => a.order - b.order || a.distance - b.distance);
    return [...new Set(fits.map(({ language }) => language))];
  }
}

/** The language of a locale. Bokmål and Nynorsk count as Norwegian, because browsers ask for them and sites say `no`. */
function baseLanguage({ language }: Intl.Locale): string {
  return language === 'nb' || language === 'nn' ? 'no' : language;
}
