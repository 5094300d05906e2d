import { collections } from './collections.js';
import type { Endpoint } from './endpoint.js';
import { lookupByKey, lookupByPageId } from './lookup.js';
import { menu } from './menu.js';
import { search } from './search.js';
import { sitemap } from './sitemap.js';

export const ENDPOINTS: readonly Endpoint[] = [lookupByPageId, lookupByKey, menu, collections, sitemap, search];
