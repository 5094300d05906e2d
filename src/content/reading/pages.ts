import { type SelectQueryBuilder, sql } from 'kysely';
import { type Prepared, slot } from '../../db/queries.js';
import type { Schema } from '../../db/schema.js';
import type { Db, Row, Tables, Value } from '../../db/tables.js';
import type { Screen } from '../collections/screen.js';
import type { Language } from '../languages/language.js';
import type { Position } from '../lineage.js';
import { SHADOWED } from '../shadowed-columns.js';
import type { Snapshot } from '../snapshot.js';
import { published } from '../visibility.js';
import { hasOwnLastmod, lastmodOf } from './lastmod.js';
import { hasNumber } from './number-column.js';

/** Enough of a page to link to it. */
export interface PageLink {
  readonly pageId: string;
  readonly lang: string;
  readonly internalId: number;
}

/** One page in one language, with its place in the tree. */
export interface PageRecord {
  readonly pageId: string;
  readonly language: Language;
  /** This is `null` for a page that the database does not have, such as the search page. */
  readonly internalId: number | null;
  readonly template: string;
  readonly changefreq: Value;
  readonly position: Position | undefined;
  /** Its columns of `structure` and `pages`. */
  readonly columns: Readonly<Row>;
  /** Set when the page is a collection's section that is shown at the path of a later screen or of a term. */
  readonly screen?: Screen;
}

type Joined = Tables & { p: Tables['pages']; s: Tables['structure'] };

/** Starts a query on the published pages, as `p`, joined to their structure rows, as `s`. */
export function livePages(db: Db, schema: Schema): SelectQueryBuilder<Joined, 'p' | 's', object> {
  return db
    .selectFrom('pages as p')
    .innerJoin('structure as s', 's.internalId', 'p.internalId')
    .where(published(schema));
}

/**
 * Like `livePages`, for a query by lineage or rank. The cross join makes SQLite start from `structure`, where it would
 * otherwise scan all pages of a language.
 */
export function livePagesByPlace(db: Db, schema: Schema): SelectQueryBuilder<Joined, 'p' | 's', object> {
  return db
    .selectFrom('structure as s')
    .crossJoin('pages as p')
    .whereRef('p.internalId', '=', 's.internalId')
    .where(published(schema));
}

export const LINK_COLUMNS = ['p.pageId', 'p.lang', 'p.internalId'] as const;

function wholePage(db: Db, schema: Schema): SelectQueryBuilder<Joined, 'p' | 's', Row> {
  const pages = schema
    .columns('pages')
    .map((name) =>
      (name === 'lastmod' && hasOwnLastmod(schema) ? lastmodOf(schema) : sql`${sql.id('p', name)}`).as(name),
    );
  const structure = schema.columns('structure').flatMap((name) => {
    const alias = schema.has('pages', name) ? SHADOWED[name] : name;
    return alias ? sql`${sql.id('s', name)}`.as(alias) : [];
  });
  return livePages(db, schema)
    .select([...structure, ...pages])
    .$castTo<Row>();
}

const byPageId: Prepared<Row> = (db, schema) => wholePage(db, schema).where('p.pageId', '=', slot<string>(0));

const anyWithPageId: Prepared<{ pageId: string }> = (db) =>
  db.selectFrom('pages').select('pageId').where('pageId', '=', slot<string>(0));

const byKey: Prepared<Row> = (db, schema) =>
  wholePage(db, schema)
    .where('p.lang', '=', slot<string>(0))
    .where(hasNumber(schema, 'pages', 'internalId', [slot(1)]));

/** The published page with exactly this pageId. */
export async function findPage(snapshot: Snapshot, pageId: string): Promise<PageRecord | undefined> {
  const rows = await snapshot.queries.run(byPageId, pageId);
  // MySQL may compare without case, accents or trailing spaces.
  const row = rows.find((candidate) => String(candidate.pageId) === pageId);
  return row && pageRecord(snapshot, row);
}

/** Whether a page has this pageId, published or not. */
export async function isTaken({ queries }: Snapshot, pageId: string): Promise<boolean> {
  return (await queries.run(anyWithPageId, pageId)).some((row) => String(row.pageId) === pageId);
}

export async function findPageByKey(
  snapshot: Snapshot,
  language: Language,
  internalId: Value,
): Promise<PageRecord | undefined> {
  const [row] = await snapshot.queries.run(byKey, language.lang, internalId);
  return row && pageRecord(snapshot, row);
}

/** Makes a record of a row of `structure` and `pages`. It gives nothing if the table `lang` lacks the row's language. */
export function pageRecord({ languages }: Snapshot, row: Row): PageRecord | undefined {
  const language = languages.find(String(row.lang));
  if (!language) return undefined;
  const own = (name: string): Value => {
    const shadowed = row[SHADOWED[name] ?? name];
    return shadowed === undefined ? (row[name] ?? null) : shadowed;
  };
  const rank = own('rank');
  return {
    pageId: String(row.pageId),
    language,
    internalId: row.internalId as number,
    template: String(own('template') ?? ''),
    changefreq: own('changefreq'),
    position: rank === null ? undefined : { lineage: String(own('lineage') ?? ''), rank: Number(rank) },
    columns: row,
  };
}
