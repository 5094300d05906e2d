import { pageIdsStarting } from '../content/reading/near-pages.js';
import { fileBeforePage } from './public-files.js';
import { RouteTable } from './routes.js';
import type { Site } from './site.js';

/** What answers at this pageId in place of a page, if anything does, in words that fit into a warning. */
export function hiddenBy({ config, folder }: Site, pageId: string, adopted = false): string | undefined {
  const route = new RouteTable(config).at(pageId);
  if (route?.label && !(adopted && route.needsMigration)) return route.label;
  return fileBeforePage(folder, pageId) && `the file public/${pageId}`;
}

/** Every pageId that a route hides starts with one of these. */
export function routeStarts({ config }: Site): string[] {
  return new RouteTable(config).rows.flatMap(({ start, route }) => (route.label ? start : []));
}

/** A warning for each page that no visitor can reach because a route has its URL. */
export async function hiddenPages(site: Site): Promise<string[]> {
  const snapshot = await site.snapshot();
  return (await pageIdsStarting(snapshot, routeStarts(site))).flatMap((pageId) => {
    const hider = hiddenBy(site, pageId, snapshot.queries.schema.origin === 'adopted');
    return hider ? `The page "${pageId}" is hidden by ${hider}.` : [];
  });
}
