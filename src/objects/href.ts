import { shownPath } from '../content/collections/screen.js';
import { INTERNAL_ID } from '../content/internal-id.js';
import { hreflangLinks } from '../content/languages/hreflang-links.js';
import type { Language } from '../content/languages/language.js';
import { andThen, lazily, type MaybePromise } from '../content/maybe-promise.js';
import type { Translations } from '../content/reading/links.js';
import { type AnswersAnyName, anyName } from '../template/any-name.js';
import type { ObjectContext } from './object-context.js';

/** Links by a page's id or language, so that no template has to know a slug. */
export class Href {
  readonly #context: ObjectContext;
  readonly #translations: () => MaybePromise<Translations>;

  constructor(context: ObjectContext) {
    const { reader, page } = context;
    this.#context = context;
    this.#translations = lazily(() => (page.internalId === null ? new Map() : reader.translationsOf(page.internalId)));
  }

  /** The pageId of this page in another language. */
  translate(lang: unknown): MaybePromise<string | undefined> {
    const language = this.#context.reader.languages.find(String(lang));
    return language && andThen(this.#translations(), (versions) => versions.get(language));
  }

  /** The pageId of another page in this language. */
  refer(internalId: unknown): MaybePromise<string | undefined> {
    return andThen(this.#linked(internalId), (versions) => versions?.get(this.#context.page.language));
  }

  /** The URL of another page, in this language or the first of its fallbacks that has the page. */
  to(internalId: unknown): MaybePromise<string | undefined> {
    const chain = this.#context.reader.languages.chain(this.#context.page.language);
    return andThen(this.#linked(internalId), (versions) =>
      this.#url(chain.map((language) => versions?.get(language)).find((pageId) => pageId !== undefined)),
    );
  }

  get self(): string {
    return this.#context.urls.path(shownPath(this.#context.page));
  }

  get canonical(): string | undefined {
    const { urls, page, notFound } = this.#context;
    return notFound ? undefined : urls.absolute(shownPath(page));
  }

  /** What to put before `/style.css`: empty, unless the site lives under a path. */
  get base(): string {
    return this.#context.urls.base;
  }

  get home(): MaybePromise<string | undefined> {
    const { reader, page, settings } = this.#context;
    return andThen(reader.homeOf(page.language, settings.status404), (pageId) => this.#url(pageId));
  }

  /** This page in each language that has it. */
  get alternates(): MaybePromise<AnswersAnyName[]> {
    const { reader } = this.#context;
    return andThen(this.#published(), (versions) =>
      reader.languages.all.flatMap((language) => this.#item(language, versions.get(language), true)),
    );
  }

  /** Every language of the site: this page where it is translated, else the home page. */
  get languages(): Promise<AnswersAnyName[]> {
    const { reader, settings } = this.#context;
    const items = reader.languages.all.map(async (language) => {
      const pageId = (await this.#published()).get(language);
      return this.#item(language, pageId ?? (await reader.homeOf(language, settings.status404)), pageId !== undefined);
    });
    return Promise.all(items).then((lists) => lists.flat());
  }

  /** The `<link rel="alternate">` elements of this page, `x-default` included. */
  get hreflang(): MaybePromise<{ hreflang: string; absolute: string }[]> {
    const { reader, settings, urls, page } = this.#context;
    // Another language has other items on its screens, and other terms.
    if (page.screen) return [];
    return andThen(this.#published(), (versions) =>
      hreflangLinks(versions, reader.languages, settings.defaultLang).map(({ hreflang, pageId }) => ({
        hreflang,
        absolute: urls.absolute(pageId),
      })),
    );
  }

  #published(): MaybePromise<Translations> {
    return this.#context.notFound ? new Map() : this.#translations();
  }

  #linked(internalId: unknown): MaybePromise<Translations | undefined> {
    if (typeof internalId === 'number') return this.#context.reader.linkedPage(internalId);
    const id = String(internalId).trim();
    return INTERNAL_ID.test(id) ? this.#context.reader.linkedPage(Number(id)) : undefined;
  }

  #url(pageId: string | undefined): string | undefined {
    return pageId === undefined ? undefined : this.#context.urls.path(pageId);
  }

  #item(language: Language, pageId: string | undefined, translated: boolean): AnswersAnyName[] {
    if (pageId === undefined) return [];
    const { urls, page } = this.#context;
    const answer = (name: string): unknown => {
      switch (name.toLowerCase()) {
        case 'pageid':
          return pageId;
        case 'url':
          return urls.path(pageId);
        case 'absolute':
          return urls.absolute(pageId);
        case 'current':
          return language === page.language;
        case 'translated':
          return translated;
        default:
          return language.field(name);
      }
    };
    return [{ [anyName]: answer }];
  }
}
