import { sql } from 'kysely';
import { calendarDay } from '../content/dates/calendar-day.js';
import { lastmodOf } from '../content/reading/lastmod.js';
import type { SiteUrls } from '../content/site-urls.js';
import type { Queries } from '../db/queries.js';
import type { Row } from '../db/tables.js';
import type { Query } from './parse-query.js';
import type { SearchConfig } from './search-config.js';
import { joinLivePages } from './search-tables.js';
import { Highlighter } from './text/highlighter.js';
import { MarkupStripper } from './text/markup-stripper.js';
import { PageText } from './text/page-text.js';

export interface SearchHit {
  readonly pageId: string;
  readonly url: string;
  /** Plain text. The pageId, if the page has no title. */
  readonly title: string;
  /** HTML: the passage around the match, escaped, with the highlights. */
  readonly snippet: string;
}

export interface DetailedHit extends SearchHit {
  readonly lang: string;
  /** HTML, like `snippet`. */
  readonly markedTitle: string;
  /** The size of the page's searched text. */
  readonly bytes: number;
  readonly lastmod: string | undefined;
}

/** Describes these entries, in their order, from the pages as they are now. */
export async function readHits(
  { db, schema }: Queries,
  ids: readonly number[],
  { query, config, urls }: { query: Query; config: SearchConfig; urls: SiteUrls },
): Promise<DetailedHit[]> {
  if (ids.length === 0) return [];
  const text = PageText.in(schema, config);
  const columns = ['e.id', 'e.lang', 'p.pageId', 'p.title'].map((name) => sql.ref(name));
  const { rows } = await sql<Row>`select ${sql.join([...columns, lastmodOf(schema).as('lastmod'), ...text.selection()])}
    from ${sql.table('search_entries')} as e ${joinLivePages(schema, 'e')} where e.id in (${sql.join(ids)})`.execute(
    db,
  );

  const stripper = new MarkupStripper();
  const highlighter = new Highlighter(query.wanted, config);
  const ordered = ids.flatMap((id) => rows.filter((row) => row.id === id));
  return ordered.map((row) => {
    const searched = text.of(row, (source, format) => stripper.text(source, format));
    const pageId = String(row.pageId);
    const title = (searched.title || String(row.title ?? '')).trim() || pageId;
    return {
      pageId,
      url: urls.path(pageId),
      title,
      snippet: highlighter.snippet(searched.rest.trim() || searched.title),
      lang: String(row.lang),
      markedTitle: highlighter.whole(title),
      bytes: Buffer.byteLength(searched.title) + Buffer.byteLength(searched.rest),
      lastmod: calendarDay(row.lastmod),
    };
  });
}
