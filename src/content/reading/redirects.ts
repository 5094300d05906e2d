import type { SelectQueryBuilder } from 'kysely';
import { type Prepared, slot } from '../../db/queries.js';
import type { Schema } from '../../db/schema.js';
import type { Db, Tables } from '../../db/tables.js';
import { lowerSlug } from '../languages/turkish-case.js';
import { foldPath } from '../page-id.js';
import type { Snapshot } from '../snapshot.js';
import { LINK_COLUMNS, livePages, type PageLink } from './pages.js';

/** An old path, and the published page that it leads to. */
export interface Redirect extends PageLink {
  readonly path: string;
}

type Joined = Tables & { p: Tables['pages']; s: Tables['structure']; r: Tables['redirects'] };

function liveRedirects(db: Db, schema: Schema): SelectQueryBuilder<Joined, 'p' | 's' | 'r', Redirect> {
  return livePages(db, schema)
    .innerJoin('redirects as r', (on) => on.onRef('r.internalId', '=', 'p.internalId').onRef('r.lang', '=', 'p.lang'))
    .select(['r.path', ...LINK_COLUMNS]);
}

const fromPath: Prepared<Redirect> = (db, schema) => liveRedirects(db, schema).where('r.path', '=', slot<string>(0));

/** The published page that a row of `redirects` leads to from `path`. Upper and lower case do not matter. */
export async function findRedirect({ queries, languages }: Snapshot, path: string): Promise<PageLink | undefined> {
  if (!hasRedirects(queries.schema)) return undefined;
  for (const stored of new Set([lowerSlug(languages, path), path].map(foldPath))) {
    const [found] = await queries.run(fromPath, stored);
    if (found) return found;
  }
  return undefined;
}

export async function allRedirects({ queries: { db, schema } }: Snapshot): Promise<Redirect[]> {
  return hasRedirects(schema) ? liveRedirects(db, schema).execute() : [];
}

function hasRedirects(schema: Schema): boolean {
  return schema.has('redirects', 'path', 'lang', 'internalId');
}
