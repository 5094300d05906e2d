import type { Collection } from '../content/collections/reading/collections.js';
import type { PageRecord } from '../content/reading/pages.js';

/**
 * What a path means. A redirect names a live page by its stored pageId, or a screen or feed by its own path, so it stays
 * on the site and ends there. The page of a feed is the section of its collection.
 */
export type Resolution =
  | { readonly kind: 'page'; readonly page: PageRecord }
  | { readonly kind: 'feed'; readonly page: PageRecord; readonly collection: Collection }
  | { readonly kind: 'redirect'; readonly pageId: string; readonly why: 'moved' | 'home' | 'language' }
  | { readonly kind: 'miss' };
