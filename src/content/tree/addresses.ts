import type { Db, Row } from '../../db/tables.js';
import { tidyPath } from '../page-id.js';
import { inSteps } from './in-steps.js';
import { lineagesUnder, nodesAbove, type TreeNode } from './nodes.js';

export type Address = { readonly internalId: number; readonly lang: string; readonly pageId: string };

/** By language: the pageId that the pages at one lineage continue. */
export type Bases = ReadonlyMap<string, string>;

/** For each language, the pageId of the nearest ancestor that has it. */
export async function basesAt(db: Db, lineage: string): Promise<Bases> {
  const bases = new Map<string, string>();
  for (const ancestor of await nodesAbove(db, lineage)) {
    for (const { lang, pageId } of await addressesOf(db, [ancestor])) bases.set(lang, pageId);
  }
  return bases;
}

/** With no ancestor in a language, pageIds start with the language. */
export function baseIn(bases: Bases, lang: string): string {
  return bases.get(lang) ?? lang;
}

/** What a pageId adds to its base. One that does not continue it is given whole, after a slash. */
export function slugOf(pageId: string, base: string): string {
  const start = withSlash(base);
  return pageId.startsWith(start) && pageId !== start ? pageId.slice(start.length) : `/${pageId}`;
}

/** The reverse of `slugOf`, for what someone typed. */
export function pageIdOf(slug: string, base: string): string {
  return slug.startsWith('/') ? tidyPath(slug) : withSlash(base) + tidyPath(slug);
}

export function withSlash(base: string): string {
  return base.endsWith('/') ? base : `${base}/`;
}

export function addressesOf(db: Db, nodes: readonly TreeNode[]): Promise<Address[]> {
  const pages = db.selectFrom('pages').select(['internalId', 'lang', 'pageId']);
  const ids = nodes.map(({ internalId }) => internalId);
  return inSteps(ids, (batch) => pages.where('internalId', 'in', batch).execute());
}

/** Of a row of `pages`. */
export function addressOf({ internalId, lang, pageId }: Readonly<Row>): Address {
  return { internalId: Number(internalId), lang: String(lang), pageId: String(pageId) };
}

/**
 * The addresses that change in a branch when the bases of its topmost pages do. A page follows if its pageId
 * continues that of its nearest ancestor in the same language. `branch` has every parent before its children.
 */
export function followBases(
  branch: readonly TreeNode[],
  addresses: readonly Address[],
  bases: { readonly from: Bases; readonly to: Bases },
): Address[] {
  const moved: Address[] = [];
  for (const lang of new Set(addresses.map((address) => address.lang))) {
    const top = { from: baseIn(bases.from, lang), to: baseIn(bases.to, lang) };
    if (top.from === top.to) continue;
    const pageIds = new Map(addresses.filter((one) => one.lang === lang).map((one) => [one.internalId, one.pageId]));
    const shifts = new Map<string, typeof top>();
    for (const node of branch) {
      const above = shifts.get(node.lineage) ?? top;
      const from = pageIds.get(node.internalId);
      const own = from === undefined ? above : { from, to: shifted(from, above) };
      for (const lineage of lineagesUnder([node])) shifts.set(lineage, own);
      if (from !== undefined && from !== own.to) moved.push({ internalId: node.internalId, lang, pageId: own.to });
    }
  }
  return moved;
}

function shifted(pageId: string, base: { from: string; to: string }): string {
  const slug = slugOf(pageId, base.from);
  return slug.startsWith('/') ? pageId : withSlash(base.to) + slug;
}
