import { search } from '../../src/search/search.js';
import { openSite, serveSite, tree } from '../support/site.js';

/** Rows for pages given as `{ 'en/a': 'a body', 'de/b': { title, body } }`. Their internalIds count from 1. */
export function rowsOf(pages) {
  const entries = Object.keys(pages).map((pageId, at) => {
    const columns = typeof pages[pageId] === 'string' ? { body: pages[pageId] } : pages[pageId];
    const { internalId = at + 1, ...rest } = { title: 'Untitled', ...columns };
    return [internalId, { [pageId.split('/')[0]]: { pageId, ...rest } }];
  });
  return tree(Object.fromEntries(entries));
}

/** Adds `result`, which searches the site, and `found`, which gives just the pageIds. */
export function searching(opened) {
  const { site } = opened;
  const result = async (keywords, options) => search({ site, snapshot: await site.snapshot() }, keywords, options);
  const found = async (keywords, options) => (await result(keywords, options)).hits.map(({ pageId }) => pageId);
  return { ...opened, result, found };
}

export async function siteWith(pages, options = {}) {
  return searching(await openSite({ rows: rowsOf(pages), ...options }));
}

export async function serverWith(pages, options = {}) {
  return searching(await serveSite({ rows: rowsOf(pages), ...options }));
}

export function numbered(count, page) {
  return Object.fromEntries(Array.from({ length: count }, (_, at) => [`en/p${at + 1}`, page(at + 1)]));
}
