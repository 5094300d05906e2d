import { type Expression, type SqlBool, sql } from 'kysely';
import type { Queries } from '../../db/queries.js';
import type { Schema } from '../../db/schema.js';
import type { Db } from '../../db/tables.js';
import { tidyPath } from '../page-id.js';
import { published } from '../visibility.js';
import { lineagesUnder, NODE_COLUMNS, type TreeNode } from './nodes.js';

/** A page in one language, without its body. */
export interface Heading {
  readonly lang: string;
  readonly pageId: string;
  readonly title: string | null;
  readonly draft: number;
  /** This is 1 if visitors can see it now. It is 0 for a draft, and for a page outside its scheduled span. */
  readonly shown: number;
}

/** One line of the tree: a page with all its languages, drafts included. */
export interface OutlineItem extends TreeNode {
  readonly hidden: boolean;
  readonly headings: readonly Heading[];
}

export interface Slice {
  readonly offset: number;
  readonly limit: number;
}

/** Returns a slice of the pages with this lineage, by rank. Skipping the earlier ones reads only the index. */
export function levelAt(db: Db, lineage: string, { offset, limit }: Slice): Promise<TreeNode[]> {
  const level = db.selectFrom('structure').select(NODE_COLUMNS).where('lineage', '=', lineage);
  return level.orderBy('rank').limit(limit).offset(offset).execute();
}

/** How many pages have this lineage, or how many of them come before a rank. */
export async function countAt(db: Db, lineage: string, before?: number): Promise<number> {
  const level = db
    .selectFrom('structure')
    .select(({ fn }) => fn.countAll().as('count'))
    .where('lineage', '=', lineage);
  const { count } = await (before === undefined ? level : level.where('rank', '<', before)).executeTakeFirstOrThrow();
  return Number(count);
}

/** How many children each of these pages has, by internalId. */
export async function countChildren(db: Db, nodes: readonly TreeNode[]): Promise<Map<number, number>> {
  const owners = new Map(nodes.flatMap((node) => lineagesUnder([node]).map((below) => [below, node.internalId])));
  if (owners.size === 0) return new Map();
  const rows = await db
    .selectFrom('structure')
    .select(({ fn }) => ['lineage', fn.countAll().as('count')])
    .where('lineage', 'in', [...owners.keys()])
    .groupBy('lineage')
    .execute();
  return new Map(rows.map(({ lineage, count }) => [Number(owners.get(lineage)), Number(count)]));
}

/**
 * Finds up to `most` pages: first the one whose id or pageId is `words`, then those whose title or pageId contains
 * them.
 */
export async function findNodes({ db, schema }: Queries, words: string, most: number): Promise<TreeNode[]> {
  const text = tidyPath(words);
  const pages = db.selectFrom('pages').select('internalId');
  const exact = await pages.where('pageId', '=', text).execute();
  // The query has no ORDER BY, so that the scan ends as soon as it has enough rows.
  const near = await pages.where(holds(schema, text)).distinct().limit(most).execute();
  const typedId = /^\d{1,9}$/.test(text) ? [Number(text)] : [];
  const ids = [...new Set([...typedId, ...[...exact, ...near].map(({ internalId }) => internalId)])];
  if (ids.length === 0) return [];
  const nodes = await db.selectFrom('structure').select(NODE_COLUMNS).where('internalId', 'in', ids).execute();
  return nodes.sort((a, b) => ids.indexOf(a.internalId) - ids.indexOf(b.internalId)).slice(0, most);
}

export async function outline({ db, schema }: Queries, nodes: readonly TreeNode[]): Promise<OutlineItem[]> {
  if (nodes.length === 0) return [];
  const ids = nodes.map(({ internalId }) => internalId);
  const hidden = await db
    .selectFrom('structure')
    .select('internalId')
    .where('internalId', 'in', ids)
    .where('priority', 'is', null)
    .execute();
  const headings = await db
    .selectFrom('pages as p')
    .select(['internalId', 'lang', 'pageId', 'title', 'draft'])
    .select(sql<number>`case when ${published(schema)} then 1 else 0 end`.as('shown'))
    .where('internalId', 'in', ids)
    .orderBy('lang')
    .execute();
  return nodes.map(({ internalId, lineage, rank }) => ({
    internalId,
    lineage,
    rank,
    hidden: hidden.some((row) => row.internalId === internalId),
    headings: headings.filter((row) => row.internalId === internalId),
  }));
}

/**
 * Builds the condition that the title or pageId contains `text`. Some databases ignore the case of ASCII letters only,
 * so other text is also tried in lower case and capitalised.
 */
function holds({ dialect }: Schema, text: string): Expression<SqlBool> {
  const capitalised = text.toLowerCase().replace(/(?<!\p{L})\p{L}/gu, (letter) => letter.toUpperCase());
  const spellings = /^[ -~]*$/.test(text) ? [text] : [...new Set([text, text.toLowerCase(), capitalised])];
  const tests = spellings.flatMap((spelling) => {
    const pattern = `%${spelling.replace(/[!%_]/g, '!$&')}%`;
    return [sql.ref('pageId'), sql.ref('title')].map((column) =>
      dialect === 'sqlite'
        ? sql`${column} like ${pattern} escape '!'`
        : sql`lower(${column}) like lower(${pattern}) escape '!'`,
    );
  });
  return sql`(${sql.join(tests, sql` or `)})`;
}
