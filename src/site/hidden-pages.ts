import fs from 'node:fs';
import path from 'node:path';
import { pageIdsStarting } from '../content/reading/near-pages.js';
import type { Site } from './site.js';

export const SITEMAP_PATH = /^sitemap(?:-([1-9]\d{0,5}))?\.xml$/;
const API_ROUTES = /^(lookup(\/.*)?|menu\/[^/]*|sitemap|search|openapi\.json)$/s;

/** What answers at this pageId in place of a page, if anything does. On an adopted database, search and the editor are off. */
export function hiddenBy({ config, folder }: Site, pageId: string, adopted = false): string | undefined {
  const api = config.api && `${config.api.path.slice(1)}/`;
  if (api !== false && pageId.startsWith(api) && API_ROUTES.test(pageId.slice(api.length))) {
    return 'the API (move it with the config key api.path)';
  }
  if (pageId === 'healthz' || pageId === 'robots.txt' || SITEMAP_PATH.test(pageId)) return 'a built-in route';
  if (!adopted && config.search && pageId === 'search') return 'the search page (turn it off with "search": false)';
  if (!adopted && config.editor !== false && /^admin(\/|$)/.test(pageId))
    return 'the editor (turn it off with "editor": false)';
  return pageId.includes('.') ? publicFile(folder, pageId) && `the file public/${pageId}` : undefined;
}

/** Every path that a built-in route answers starts with one of these. */
export function routeStarts({ config }: Site): string[] {
  return ['healthz', 'robots.txt', 'sitemap', 'search', 'admin', ...(config.api ? [config.api.path.slice(1)] : [])];
}

/** A warning for each page that no visitor can reach because a built-in route has its URL. */
export async function hiddenPages(site: Site): Promise<string[]> {
  const snapshot = await site.snapshot();
  return (await pageIdsStarting(snapshot, routeStarts(site))).flatMap((pageId) => {
    const hider = hiddenBy(site, pageId, snapshot.queries.schema.origin === 'adopted');
    return hider ? `The page "${pageId}" is hidden by ${hider}.` : [];
  });
}

/** The file of `public/` at this decoded path. Names that start with a dot are not served, but for `.well-known`. */
export function publicFile(folder: string, pageId: string): string | undefined {
  if (/(^|\/)(\.(?!well-known\/)|\/|$)|[\\\0]/.test(pageId)) return undefined;
  const file = `${folder}${path.sep}public${path.sep}${pageId}`;
  try {
    return fs.statSync(file, { throwIfNoEntry: false })?.isFile() ? file : undefined;
  } catch {
    // A name too long for the file system, or a file where a folder would have to be.
    return undefined;
  }
}
