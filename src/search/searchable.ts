import type { SiteUrls } from '../content/site-urls.js';
import type { Database } from '../db/database.js';
import type { Schema } from '../db/schema.js';
import { codeOf } from '../errors.js';
import { didYouMean } from '../text/nearest.js';
import type { SearchConfig } from './search-config.js';

/** What search needs of a site. */
export interface Searchable {
  readonly database: Database;
  readonly urls: SiteUrls;
  readonly settings: { readonly status404: number };
  readonly config: {
    readonly search: SearchConfig | false;
    readonly locations: readonly { readonly status404?: number | undefined }[];
  };
}

export const MIGRATE_HINT = 'Search is off until the database has its index. Add it with: pagelookup migrate';

export function hasSearchIndex(schema: Schema): boolean {
  return schema.has('search_entries') && schema.has('search_queue') && schema.has('search_recipe');
}

/** A warning for each searched column that the pages lack. */
export function absentFields({ config: { search } }: Searchable, schema: Schema): string[] {
  const absent = search && schema.has('pages') ? search.fields.filter((name) => !schema.has('pages', name)) : [];
  return absent.map((name) => {
    const advice =
      didYouMean(name, schema.columns('pages')) || ' Name the columns to search in the config key search.fields.';
    return `No page has the field "${name}", so search finds nothing in it.${advice}`;
  });
}

/** The HTTP status for a search that was refused, or that is off. Any other error has none. */
export function refusalStatus(error: unknown): 400 | 404 | undefined {
  const code = codeOf(error);
  if (code === 'SEARCH_REFUSED') return 400;
  return code === 'SEARCH_UNAVAILABLE' ? 404 : undefined;
}
