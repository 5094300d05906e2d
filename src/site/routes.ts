import { UPLOAD_PATH } from '../content/media/upload-path.js';
import type { CheckedConfig } from './site-config.js';

/** Something other than a page that answers at some of a site's paths. */
export interface Route<Name extends string = RouteName> {
  readonly name: Name;
  /** What all of its paths start with, or `false` if the config turns it off. */
  start(config: CheckedConfig): string | false;
  /** Whether a path with that start is its own. `rest` is what follows the start. Without this, nothing may follow. */
  takes?(rest: string, path: string): boolean;
  /** What a warning calls it when a page has one of its paths. A route without a label leaves unused paths to pages. */
  readonly label?: string;
  /** It is off while the database is an adopted one. */
  readonly needsMigration?: boolean;
}

const BUILT_IN = 'a built-in route';

/** The first row that fits a path decides. `http/documents/documents.ts` has the function that answers each name. */
const ROUTES = [
  {
    name: 'api',
    start: ({ api }) => api && `${api.path.slice(1)}/`,
    takes: (rest) => /^(lookup(\/.*)?|(menu|collections)\/[^/]*|sitemap|search|openapi\.json)$/s.test(rest),
    label: 'the API (move it with the config key api.path)',
  },
  {
    name: 'editor',
    start: ({ editor }) => editor !== false && 'admin',
    takes: (rest) => rest === '' || rest.startsWith('/'),
    label: 'the editor (turn it off with "editor": false)',
    needsMigration: true,
  },
  { name: 'watch', start: () => '.pagelookup/', takes: () => true },
  { name: 'health', start: () => 'healthz', label: BUILT_IN },
  { name: 'robots', start: () => 'robots.txt', label: BUILT_IN },
  { name: 'sitemap', start: () => 'sitemap', takes: (rest) => /^(-[1-9]\d{0,5})?\.xml$/.test(rest), label: BUILT_IN },
  {
    name: 'search',
    start: ({ search }) => search && 'search',
    label: 'the search page (turn it off with "search": false)',
    needsMigration: true,
  },
  { name: 'upload', start: () => 'uploads/', takes: (_rest, path) => UPLOAD_PATH.test(path) },
] as const satisfies readonly Route<string>[];

export type RouteName = (typeof ROUTES)[number]['name'];

/** The routes that a site's config leaves on. */
export class RouteTable {
  readonly rows: readonly { readonly start: string; readonly route: Route }[];

  constructor(config: CheckedConfig) {
    const rows = [];
    for (const route of ROUTES) {
      const start = route.start(config);
      if (start !== false) rows.push({ start, route });
    }
    this.rows = rows;
  }

  /** The route at this decoded path. A path that has none is for a file of `public/` or a page. */
  at(path: string): Route | undefined {
    for (const { start, route } of this.rows) {
      if (path.startsWith(start) && (route.takes?.(path.slice(start.length), path) ?? path === start)) return route;
    }
    return undefined;
  }
}
