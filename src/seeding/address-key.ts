import { tidyPath } from '../content/page-id.js';

/**
 * Returns the front matter key that gives a page this address, if it needs one. `above` is the address to which its
 * slug is appended, and `name` is the slug that it gets by default.
 */
export function addressKey(pageId: string, above: string, name: string): [key: string, value: string] | undefined {
  if (pageId === (name ? `${above}/${name}` : above)) return undefined;
  if (tidyPath(pageId) !== pageId) return ['pageId', pageId];
  const slug = pageId.slice(above.length + 1);
  return pageId.startsWith(`${above}/`) && slug === slug.trim() ? ['slug', slug] : ['url', pageId];
}
