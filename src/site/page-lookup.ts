import { validate } from '../config/validate.js';
import { INTERNAL_ID } from '../content/internal-id.js';
import { Reader } from '../content/reader.js';
import type { PageRecord } from '../content/reading/pages.js';
import { fillNotFound, fillPage } from '../lookup/fill-page.js';
import { findComposed } from '../lookup/resolve.js';
import { override } from '../lookup/settings.js';
import type { SearchOptions, SearchResult } from '../search/search.js';
import { Page } from './page.js';
import { Site, type SiteOptions } from './site.js';
import { type SiteConfig, siteConfig } from './site-config.js';

/** A pageId, or a language and an internalId. */
export type PageKey = string | { readonly lang: string; readonly internalId: number | string };

/**
 * A site, for programs.
 *
 * @example
 * const site = await PageLookup.open({ site: '.' });
 * const page = await site.lookup('de/über-uns');
 * console.log(await page?.render());
 * await site.close();
 */
export class PageLookup {
  readonly #site: Site;
  readonly #options: SiteOptions;
  /** The sites that were opened for lookups that override `database`, `prefix` or `baseUrl`. */
  readonly #others = new Map<string, Promise<Site>>();

  #recipeSettled = false;

  private constructor(site: Site, options: SiteOptions) {
    this.#site = site;
    this.#options = { ...options, site: site.folder };
  }

  /** Any config key may be given, and overrides the config file. */
  static async open(options: SiteOptions = {}): Promise<PageLookup> {
    return new PageLookup(await openReady(options), options);
  }

  /** The page, else the not-found page, or `undefined` if `handleNotFound` is off. `overrides` hold for this call. */
  async lookup(key: PageKey, overrides?: SiteConfig): Promise<Page | undefined> {
    const changes = overrides && validate(siteConfig, overrides);
    const site = await this.#siteFor(overrides);
    const reader = new Reader(await site.snapshot());
    const page = await findByKey(reader, key);
    const path = page?.pageId ?? (typeof key === 'string' ? key : `${key.lang}/${key.internalId}`);
    const located = site.locations.settingsFor(path);
    const visit = { site, reader, settings: changes ? override(located, changes) : located };
    if (!page && !visit.settings.handleNotFound) return undefined;
    const filled = await (page ? fillPage(visit, page) : fillNotFound(visit, path));
    return new Page(filled, (await filled.rendering.context()).fields);
  }

  /**
   * One page of the live pages that match, the best first.
   *
   * @example
   * const { total, hits } = await site.search('"opening hours" -sunday', { lang: 'en', page: 2 });
   */
  async search(keywords: string, options?: SearchOptions): Promise<SearchResult> {
    const { inBrief, prepareSearch, search } = await import('../search/search.js');
    const site = this.#site;
    this.#recipeSettled ||= await prepareSearch({ site, snapshot: await site.snapshot() });
    return inBrief(await search({ site, snapshot: await site.snapshot() }, keywords, options));
  }

  async close(): Promise<void> {
    for (const other of await Promise.allSettled(this.#others.values())) {
      if (other.status === 'fulfilled') await other.value.close();
    }
    await this.#site.close();
  }

  #siteFor({ database, prefix, baseUrl }: SiteConfig = {}): Site | Promise<Site> {
    const key = JSON.stringify({ database, prefix, baseUrl });
    if (key === '{}') return this.#site;
    const other = this.#others.get(key) ?? openReady({ ...this.#options, ...JSON.parse(key) });
    this.#others.set(key, other);
    other.catch(() => this.#others.delete(key));
    return other;
  }
}

export async function findByKey(reader: Reader, key: PageKey): Promise<PageRecord | undefined> {
  if (typeof key === 'string') {
    return (await findComposed(reader, key)) ?? (key.startsWith('/') ? findComposed(reader, key.slice(1)) : undefined);
  }
  const language = reader.languages.find(key.lang);
  const known = language && INTERNAL_ID.test(String(key.internalId));
  return known ? reader.pageByKey(language, Number(key.internalId)) : undefined;
}

async function openReady(options: SiteOptions): Promise<Site> {
  const site = await Site.open(options);
  try {
    await site.requireTables();
    return site;
  } catch (error) {
    await site.close();
    throw error;
  }
}
