import type { Db, Row } from '../../db/tables.js';
import { ancestorsOf, lineageBelow } from '../lineage.js';
import { ContentError, fault } from '../writing/fault.js';
import { inSteps } from './in-steps.js';

/** A page's place in the tree, whatever its languages. A page that plain SQL left without a rank has no children. */
export type TreeNode = {
  readonly internalId: number;
  readonly lineage: string;
  readonly rank: number | null;
};

export const NODE_COLUMNS = ['internalId', 'lineage', 'rank'] as const;

/** Finds a page's node, with all its columns of `structure`. */
export function findNode(db: Db, internalId: number): Promise<(TreeNode & Row) | undefined> {
  return db.selectFrom('structure').selectAll().where('internalId', '=', internalId).executeTakeFirst();
}

/** The lineage of the children of `parent`, or of the top level. */
export function lineageUnder(parent: TreeNode | undefined): string {
  if (!parent) return '';
  const { lineage, rank } = parent;
  if (rank !== null) return lineageBelow({ lineage, rank });
  const message = 'This page has no rank, so nothing can be placed under it. Move it first.';
  throw new ContentError([fault('structure', parent, 'rank', message)]);
}

/** Returns the lineage of each page's children. Pages without a rank are left out, as they can have none. */
export function lineagesUnder(parents: readonly TreeNode[]): string[] {
  return parents.filter(({ rank }) => rank !== null).map(lineageUnder);
}

/** Returns the ancestors of the pages with this lineage, the topmost first. */
export async function nodesAbove(db: Db, lineage: string): Promise<TreeNode[]> {
  const places = ancestorsOf(lineage);
  if (places.length === 0) return [];
  const nodes = await db
    .selectFrom('structure')
    .select(NODE_COLUMNS)
    .where((where) => where.or(places.map((place) => where.and({ ...place }))))
    .execute();
  return nodes.sort((a, b) => a.lineage.length - b.lineage.length);
}

/** Returns these pages and all their descendants, with every parent before its children. */
export async function branchesOf(db: Db, roots: readonly TreeNode[]): Promise<TreeNode[]> {
  const levels = [roots];
  for (const parents of levels) {
    const children = await inSteps(lineagesUnder(parents), (lineages) =>
      db.selectFrom('structure').select(NODE_COLUMNS).where('lineage', 'in', lineages).execute(),
    );
    if (children.length > 0) levels.push(children);
  }
  return levels.flat();
}

/** The rank that puts a page after all that have this lineage. */
export async function nextRank(db: Db, lineage: string): Promise<number> {
  const { last } = await db
    .selectFrom('structure')
    .select(({ fn }) => fn.max<number | null>('rank').as('last'))
    .where('lineage', '=', lineage)
    .executeTakeFirstOrThrow();
  return last === null ? 0 : Number(last) + 1;
}
