import type { Language } from '../content/languages/language.js';
import type { Languages } from '../content/languages/languages.js';
import type { Snapshot } from '../content/snapshot.js';
import { PageLookupError } from '../errors.js';
import { engineFor } from './engines/engine-for.js';
import { catchUp, ignoreDatabaseError } from './indexing/catch-up.js';
import { settleRecipe } from './indexing/recipe.js';
import { narrow } from './narrow.js';
import { parseQuery, refuseIfTooLong } from './parse-query.js';
import { type DetailedHit, readHits, type SearchHit } from './read-hits.js';
import { scopeOf } from './scope-of.js';
import type { AskedSearch, Filters, SearchConfig } from './search-config.js';
import { hasSearchIndex, MIGRATE_HINT, type Searchable } from './searchable.js';

export interface SearchOptions {
  /** Without it, all languages are searched. */
  readonly lang?: string | undefined;
  /** Which page of the results to give. The first is 1. */
  readonly page?: number | undefined;
  /** Filters may name only the columns in the config's `search.extraProperties`. */
  readonly filters?: Filters | undefined;
}

export interface SearchResult<Hit = SearchHit> {
  /** How many pages match, on all pages of the results together. */
  readonly total: number;
  readonly hits: Hit[];
}

export interface SearchContext {
  readonly site: Searchable;
  readonly snapshot: Snapshot;
  readonly request?: AskedSearch['request'];
}

/** Finds the published pages that match, and gives one page of the results. */
export async function search(
  { site, snapshot, request }: SearchContext,
  keywords: string,
  { lang, page = 1, filters = {} }: SearchOptions = {},
): Promise<SearchResult<DetailedHit>> {
  const { queries, languages } = snapshot;
  const config = site.config.search;
  if (!config) throw new PageLookupError('SEARCH_UNAVAILABLE', 'Search is turned off by the config key "search".');
  if (!hasSearchIndex(queries.schema)) throw new PageLookupError('SEARCH_UNAVAILABLE', MIGRATE_HINT);
  refuseIfMalformed(config, keywords, page, filters);
  refuseIfTooLong(keywords);
  const language = lang ? languageOf(languages, lang) : undefined;

  const narrowing = await narrow(config, { keywords, lang: language?.lang, filters, request });
  const query = parseQuery(narrowing.keywords ?? keywords);
  if (query.wanted.length === 0) return { total: 0, hits: [] };

  const scope = scopeOf(queries.schema, {
    ...narrowing,
    langs: (language ? [language] : languages.all).map((one) => one.lang),
    notFound: [site.settings, ...site.config.locations].flatMap(({ status404 }) => status404 ?? []),
    filters: [filters, narrowing.filters ?? {}],
    current: await catchUp(site.database, snapshot, config),
  });
  const window = { offset: (page - 1) * config.perPage, limit: config.perPage };
  const { total, ids } = await engineFor(queries.schema.dialect).find(
    site.database.apart(queries.schema),
    query,
    scope,
    window,
  );
  return { total, hits: await readHits(queries, ids, { query, config, urls: site.urls }) };
}

/** A program that has no background indexer calls this before its first search. Returns whether there is an index. */
export async function prepareSearch({ site, snapshot: { queries } }: SearchContext): Promise<boolean> {
  if (!site.config.search || !hasSearchIndex(queries.schema)) return false;
  await settleRecipe(site.database, queries, site.config.search).catch(ignoreDatabaseError);
  return true;
}

/** What the API and the library show of a result. */
export function inBrief({ total, hits }: SearchResult<DetailedHit>): SearchResult {
  return { total, hits: hits.map(({ pageId, url, title, snippet }) => ({ pageId, url, title, snippet })) };
}

/** The filters in a query string. An empty value, such as a menu's first choice sends, is no filter. */
export function filtersIn(query: Readonly<Record<string, unknown>>, config: SearchConfig | false): Filters {
  const given = (config ? config.extraProperties : []).map((name) => {
    const values = [query[name]].flat().filter((value): value is string => typeof value === 'string' && value !== '');
    return [name, values] as const;
  });
  return Object.fromEntries(given.filter(([, values]) => values.length > 0));
}

const MAX_FILTER_VALUES = 100;

function refuseIfMalformed({ extraProperties }: SearchConfig, keywords: unknown, page: number, filters: Filters): void {
  if (typeof keywords !== 'string') throw refusal('What to search for must be a string.');
  if (!Number.isInteger(page) || page < 1) throw refusal('The page must be a whole number from 1.');
  for (const [name, values] of Object.entries(filters)) {
    if (!extraProperties.includes(name)) throw refusal(`To filter by "${name}", add it to search.extraProperties.`);
    if ([values].flat().length > MAX_FILTER_VALUES)
      throw refusal(`Give "${name}" at most ${MAX_FILTER_VALUES} values.`);
  }
}

function languageOf(languages: Languages, tag: string): Language {
  const language = languages.find(tag) ?? languages.preferred([tag])[0];
  if (language) return language;
  throw refusal(`The site has no such language. It has: ${languages.all.map(({ lang }) => lang).join(', ')}.`);
}

function refusal(reason: string): PageLookupError {
  return new PageLookupError('SEARCH_REFUSED', reason);
}
