import { sortField } from '../config/collections-config.js';
import { bodyOf, type ItemRow } from '../content/collections/item-row.js';
import type { Collection } from '../content/collections/reading/collections.js';
import type { Listing } from '../content/collections/reading/listing.js';
import { feedPath } from '../content/collections/screen.js';
import { readTypedTime, timestampOf } from '../content/dates/typed-time.js';
import type { Value } from '../db/tables.js';
import type { ObjectContext } from '../objects/object-context.js';
import { Html } from '../template/marked-text.js';
import { absoluteLinks } from './absolute-links.js';
import { atomXml, type FeedEntry } from './atom.js';
import { feedId } from './feed-id.js';

const MAX_ENTRIES = 20;
const FIELDS = ['title', 'author', 'summary', 'description', 'body', 'lastmod'];
/** A date without a time is published at noon in UTC, when nearly every time zone has that day. */
const NOON = '12:00:00Z';
/** A `lastmod` counts from the start of its day, or today's changes would lie in the future. */
const MIDNIGHT = '00:00:00Z';
/** Atom requires a time even where the site knows none. */
const UNKNOWN_TIME = '1970-01-01T00:00:00Z';

/** A collection's newest items as Atom. The page of `context` is its section, and `removed` are fields to leave out. */
export async function collectionFeed(
  context: ObjectContext,
  collection: Collection,
  removed: ReadonlySet<string>,
): Promise<string> {
  const { reader, page, urls } = context;
  const { language, columns } = page;
  const { dateField, listing } = await newestFirst(context, collection);
  const ids = listing.ids.slice(0, MAX_ENTRIES);
  const fields = [dateField, ...FIELDS].filter((name) => !removed.has(name.toLowerCase()));
  const terms = await Promise.all(collection.groupBy.map((field) => reader.typedTerms(language, ids, field)));
  const timeOf = (typed: Value | undefined, defaultClock: string): string | undefined => {
    const time = readTypedTime(String(typed ?? ''), language.locale, listing.dayOrder);
    return time && timestampOf({ ...time, clock: time.clock ?? defaultClock }, listing.timeZone);
  };

  const entries: FeedEntry[] = [];
  for (const row of await reader.itemRows(language, ids, fields)) {
    const text = (field: string): string | undefined => textOf(row.fields.get(field));
    const published = timeOf(text(dateField), NOON);
    entries.push({
      id: feedId(urls, 'entry', language.lang, row.internalId),
      url: urls.absolute(row.pageId),
      title: text('title') ?? row.pageId,
      author: text('author'),
      published,
      updated: latest([published, timeOf(text('lastmod'), MIDNIGHT)]),
      categories: terms.flatMap((byId) => byId.get(row.internalId) ?? []).flatMap((term) => textOf(term) ?? []),
      summary: text('summary') ?? text('description'),
      content: await contentOf(context, row),
    });
  }
  const own = (field: string): string | undefined => (removed.has(field) ? undefined : textOf(columns[field]));
  return atomXml({
    id: feedId(urls, 'feed', language.lang, collection.sectionId),
    lang: language.tag,
    title: own('title') ?? collection.name,
    subtitle: own('description'),
    author: own('author') ?? new URL(urls.origin).hostname,
    updated: latest([timeOf(columns.lastmod, MIDNIGHT), ...entries.map(({ updated }) => updated)]),
    url: urls.absolute(page.pageId),
    self: urls.absolute(feedPath(page.pageId)),
    entries,
  });
}

/** A collection that is not sorted by dates is dated by the field `date`, or else by when its items last changed. */
async function newestFirst(
  { reader, page }: ObjectContext,
  collection: Collection,
): Promise<{ dateField: string; listing: Listing }> {
  const { kind } = await reader.listing(collection, page.language);
  const field = kind === 'dates' ? sortField(collection) : reader.hasField('date') ? 'date' : 'lastmod';
  const listing = await reader.listing({ ...collection, sort: `-${field}` }, page.language);
  return { dateField: field.toLowerCase(), listing };
}

async function contentOf(context: ObjectContext, row: ItemRow): Promise<FeedEntry['content']> {
  const { internalId, pageId } = row;
  const body = await context.renderBody(bodyOf(row), internalId);
  if (body instanceof Html) return { type: 'html', text: absoluteLinks(body.text, context.urls.absolute(pageId)) };
  return body === null ? undefined : { type: 'text', text: String(body) };
}

function textOf(value: Value | undefined): string | undefined {
  return String(value ?? '').trim() || undefined;
}

function latest(times: readonly (string | undefined)[]): string {
  return times.flatMap((time) => time ?? []).sort((a, b) => Date.parse(b) - Date.parse(a))[0] ?? UNKNOWN_TIME;
}
