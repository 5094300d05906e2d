import type { Collection } from './reading/collections.js';
import type { Term } from './terms.js';

const FEED_NAME = 'feed.xml';

/** One screenful of a collection's items, or of those that have one term. */
export interface Screen {
  readonly collection: Collection;
  readonly term: Term | undefined;
  /** It counts from 1. */
  readonly number: number;
}

/** One way to read a path as the address of a feed or a screen. Nothing in it has been looked up yet. */
export interface ScreenAddress {
  /** The start of the path, which would have to lead to a section. */
  readonly section: string;
  readonly isFeed: boolean;
  readonly term?: { readonly field: string; readonly slug: string };
  readonly number: number;
}

/** The ids of a collection's items, in order. */
interface ItemIds {
  readonly ids: readonly number[];
}

/** An empty collection still has its first screen. */
export function screenCount({ collection, term }: Omit<Screen, 'number'>, all: ItemIds): number {
  return Math.max(1, Math.ceil((term ?? all).ids.length / collection.perPage));
}

export function idsOnScreen({ collection: { perPage }, term, number }: Screen, all: ItemIds): number[] {
  return (term ?? all).ids.slice((number - 1) * perPage, number * perPage);
}

/** The path of a screen, given the pageId of its section. */
export function screenPath(section: string, { term, number }: Omit<Screen, 'collection'>): string {
  return below(section, [...(term ? [term.field, term.slug] : []), ...(number > 1 ? ['page', String(number)] : [])]);
}

/** The path at which a page is being shown: its pageId, or the path of one of its screens. */
export function shownPath({ pageId, screen }: { pageId: string; screen?: Screen }): string {
  return screen ? screenPath(pageId, screen) : pageId;
}

export function feedPath(section: string): string {
  return below(section, [FEED_NAME]);
}

/** The reverse of `screenPath` and `feedPath`, for a path with tidy slashes. It accepts any case. */
export function screenAddresses(path: string, { groupBy }: Collection): ScreenAddress[] {
  const parts = path.split('/');
  const fromEnd = (count: number): string => parts.at(-count)?.toLowerCase() ?? '';
  const without = (count: number): string => parts.slice(0, -count).join('/');
  const isNumbered = fromEnd(2) === 'page' && /^\d{1,9}$/.test(fromEnd(1));
  const [number, skipped] = isNumbered ? [Number(fromEnd(1)), 2] : [1, 0];
  const field = groupBy.find((name) => name.toLowerCase() === fromEnd(skipped + 2));

  const addresses: ScreenAddress[] = [];
  if (fromEnd(1) === FEED_NAME) addresses.push({ section: without(1), isFeed: true, number });
  if (isNumbered) addresses.push({ section: without(2), isFeed: false, number });
  if (field) {
    const term = { field, slug: parts.at(-skipped - 1) ?? '' };
    addresses.push({ section: without(skipped + 2), isFeed: false, term, number });
  }
  return addresses;
}

function below(section: string, parts: readonly string[]): string {
  return parts.length === 0 ? section : [section.replace(/\/$/, ''), ...parts].join('/');
}
