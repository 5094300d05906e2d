import { type Language, likelyLocale, printedTag } from '../content/languages/language.js';
import { Html } from '../template/marked-text.js';
import type { DetailedHit } from './read-hits.js';
import type { SearchResult } from './search.js';

const PAGES_LISTED = 10;

export interface Paging {
  readonly page: number;
  readonly perPage: number;
  urlOf(page: number): string;
}

/** A result as the search template gets it, under the names of CGI::Application::Search. */
export function resultVariables(
  { total, hits }: SearchResult<DetailedHit>,
  { page, perPage, urlOf }: Paging,
  language: Language,
): Record<string, unknown> {
  const before = (page - 1) * perPage;
  const last = Math.ceil(total / perPage);
  const firstListed = Math.max(1, Math.min(page - PAGES_LISTED / 2, last - PAGES_LISTED + 1));
  const listed = Array.from({ length: last > 1 ? Math.min(last, PAGES_LISTED) : 0 }, (_, at) => firstListed + at);
  const locales = localesOf(language);
  const dates = new Intl.DateTimeFormat(locales, { dateStyle: 'long', timeZone: 'UTC' });
  const sizes = { byte: sizeFormat(locales, 'byte'), kilobyte: sizeFormat(locales, 'kilobyte') };

  return {
    total_entries: total,
    start_num: hits.length > 0 ? before + 1 : 0,
    stop_num: before + hits.length,
    first_page: page === 1,
    last_page: page >= last,
    prev_url: page > 1 ? urlOf(page - 1) : '',
    next_url: page < last ? urlOf(page + 1) : '',
    pages: listed.map((number) => ({ page_num: number, current: number === page, url: urlOf(number) })),
    hits: hits.map((hit, at) => ({
      hit_reccount: before + at + 1,
      hit_rank: Math.ceil((1000 * (total - before - at)) / total),
      hit_title: new Html(hit.markedTitle),
      hit_path: hit.url,
      hit_lang: printedTag(hit.lang),
      hit_size: hit.bytes < 1000 ? sizes.byte.format(hit.bytes) : sizes.kilobyte.format(hit.bytes / 1000),
      hit_description: new Html(hit.snippet),
      hit_last_modified: hit.lastmod ? dates.format(new Date(hit.lastmod)) : '',
    })),
  };
}

/** The locales to try, best first: the language with the region in its `collation`, the language alone, and English. */
function localesOf({ tag, row }: Language): string[] {
  return [`${tag}-${row.collation ?? ''}`, tag, 'en'].filter((candidate) => likelyLocale(candidate));
}

function sizeFormat(locales: string[], unit: 'byte' | 'kilobyte'): Intl.NumberFormat {
  const unitDisplay = unit === 'byte' ? 'long' : 'short';
  return new Intl.NumberFormat(locales, { style: 'unit', unit, unitDisplay, maximumFractionDigits: 1 });
}
