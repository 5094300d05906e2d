import { type Expression, type SqlBool, sql } from 'kysely';
import type { Row, Value } from '../../db/tables.js';
import { collectionsOf } from '../collections/reading/collections.js';
import type { Language } from '../languages/language.js';
import { ancestorsOf, isWithin, lineageBelow, type Position } from '../lineage.js';
import type { MaybePromise } from '../maybe-promise.js';
import { bytesOf } from '../memo.js';
import { encodePath } from '../page-id.js';
import type { Snapshot } from '../snapshot.js';
import { listed } from '../visibility.js';
import { hasNumber } from './number-column.js';
import { livePagesByPlace, type PageRecord } from './pages.js';

/** How many items have their children loaded by one query. It bounds what a level holds in memory. */
const PARENTS_PER_QUERY = 200;

export interface MenuEntry {
  readonly pageId: string;
  readonly encodedPageId: string;
  readonly internalId: Value;
  /** The lineage of its children. */
  readonly below: string;
  /** The columns that were asked for, by lower-case name. */
  readonly columns: ReadonlyMap<string, Value>;
  /** The batch of items, this one included, whose children are all loaded by one query. */
  readonly peers: Peers;
}

interface Peers {
  /** The batch's key in the memo: a lineage, then a slash and a position for each level below it. */
  readonly key: string;
  readonly lineages: string[];
}

/** What a template asks of a menu. Names that are no column of `pages` are left out of the query. */
export interface MenuRequest {
  readonly language: Language;
  /** The names of the columns, joined by commas. */
  readonly columns: string;
}

export interface MenuLevel {
  readonly byLineage: ReadonlyMap<string, MenuEntry[]>;
  readonly bytes: number;
}

/** The listed pages with this lineage, by rank. */
export function menuAt(snapshot: Snapshot, request: MenuRequest, lineage: string): MaybePromise<MenuLevel> {
  return level(snapshot, request, { key: lineage, lineages: [lineage] });
}

/** The listed children of `parent` and of its peers. */
export function menuBelow(snapshot: Snapshot, request: MenuRequest, parent: MenuEntry): MaybePromise<MenuLevel> {
  return level(snapshot, request, parent.peers);
}

function level(snapshot: Snapshot, request: MenuRequest, { key, lineages }: Peers): MaybePromise<MenuLevel> {
  const load = async (): Promise<MenuLevel> => {
    // The items of a collection stay out of menus.
    const collections = await collectionsOf(snapshot);
    const open = lineages.filter((one) => !collections.some(({ lineage }) => isWithin(one, lineage)));
    if (open.length === 0) return { byLineage: new Map(), bytes: 0 };
    const where = sql<SqlBool>`${sql.ref('s.lineage')} in (${sql.join(open)}) and ${listed(snapshot.queries.schema)}`;
    const rows = await select(snapshot, request, where);
    const byLineage = new Map<string, MenuEntry[]>();
    for (const { lineage, entry } of entries(rows, key)) {
      byLineage.get(lineage)?.push(entry) ?? byLineage.set(lineage, [entry]);
    }
    return { byLineage, bytes: 3 * bytesOf(rows) };
  };
  return snapshot.memo.get(['menu', request.language, request.columns, key], load, ({ bytes }) => bytes);
}

/** The published pages on the way to `lineage`, the topmost first. Hidden ones are among them. */
export function menuTrail(snapshot: Snapshot, request: MenuRequest, lineage: string): MaybePromise<MenuEntry[]> {
  const key = `trail ${lineage}`;
  const load = async (): Promise<MenuEntry[]> => {
    const places = ancestorsOf(lineage).map(
      (at) =>
        sql`(${sql.ref('s.lineage')} = ${at.lineage} and ${hasNumber(snapshot.queries.schema, 'structure', 'rank', [at.rank])})`,
    );
    if (places.length === 0) return [];
    const rows = await select(snapshot, request, sql`(${sql.join(places, sql` or `)})`);
    const found = entries(rows, key).map(({ entry }) => entry);
    return found.sort((a, b) => a.below.length - b.below.length);
  };
  const bytes = (trail: MenuEntry[]): number => 3 * bytesOf(trail.map(({ columns }) => [...columns.values()]));
  return snapshot.memo.get(['trail', request.language, request.columns, lineage], load, bytes);
}

/** Makes a menu item of the page that is being rendered. Its row has been read, so this needs no query. */
export function ownEntry(snapshot: Snapshot, request: MenuRequest, page: PageRecord, position: Position): MenuEntry {
  const { pageId, internalId } = page;
  const below = lineageBelow(position);
  const named = menuColumns(snapshot, request.columns);
  const columns = new Map(named.map((name) => [name.toLowerCase(), page.columns[name] ?? null]));
  const peers = { key: below, lineages: [below] };
  return { pageId, encodedPageId: encodePath(pageId), internalId, below, columns, peers };
}

/** The columns of `pages` among the names that a template asks for. `body` brings `bodyFormat` with it. */
function menuColumns({ queries: { schema } }: Snapshot, columns: string): string[] {
  const names = columns
    .split(',')
    .flatMap((name) => (name.trim().toLowerCase() === 'body' ? [name, 'bodyFormat'] : name));
  return [...new Set(names.flatMap((name) => schema.column('pages', name.trim())?.name ?? []))];
}

async function select(snapshot: Snapshot, request: MenuRequest, where: Expression<SqlBool>): Promise<Row[]> {
  const { db, schema } = snapshot.queries;
  if (!schema.has('structure', 'lineage', 'rank')) return [];
  const named = menuColumns(snapshot, request.columns).map((name) => sql`${sql.id('p', name)}`.as(name));
  const query = livePagesByPlace(db, schema)
    .select(['p.pageId as _pageId', 'p.internalId as _id', 's.lineage as _lineage', 's.rank as _rank', ...named])
    .where('p.lang', '=', request.language.lang)
    .where(where);
  const rows = await query.$castTo<Row>().execute();
  // The id breaks ties, because an item must have the same peers whichever columns were asked for.
  return rows.sort((a, b) => Number(a._rank) - Number(b._rank) || Number(a._id) - Number(b._id));
}

function entries(rows: Row[], levelKey: string): { lineage: string; entry: MenuEntry }[] {
  let peers: Peers | undefined;
  return rows.map(({ _pageId, _id = null, _lineage, _rank, ...named }, index) => {
    if (!peers || index % PARENTS_PER_QUERY === 0) peers = { key: `${levelKey}/${index}`, lineages: [] };
    const [pageId, lineage] = [String(_pageId), String(_lineage)];
    const below = lineageBelow({ lineage, rank: Number(_rank) });
    peers.lineages.push(below);
    const columns = new Map(Object.entries(named).map(([name, value]) => [name.toLowerCase(), value]));
    return { lineage, entry: { pageId, encodedPageId: encodePath(pageId), internalId: _id, below, columns, peers } };
  });
}
