import type { SelectQueryBuilder } from 'kysely';
import { type Prepared, slot } from '../../db/queries.js';
import type { Schema } from '../../db/schema.js';
import type { Db, Tables } from '../../db/tables.js';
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

/** The published page that used to be at `path`, or that someone pointed it at. */
export async function findRedirect({ queries }: Snapshot, path: string): Promise<PageLink | undefined> {
  return hasRedirects(queries.schema) ? (await queries.run(fromPath, foldPath(path)))[0] : undefined;
}

export async function allRedirects({ queries: { db, schema } }: Snapshot): Promise<Redirect[]> {
  return hasRedirects(schema) ? liveRedirects(db, schema).execute() : [];
}

function hasRedirects(schema: Schema): boolean {
  return schema.has('redirects', 'path', 'lang', 'internalId');
}
