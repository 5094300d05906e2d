import type { Db, Row } from '../../db/tables.js';
import { tidyPath } from '../page-id.js';
import { inSteps } from './in-steps.js';
import { nodesAbove, type TreeNode } from './nodes.js';

export type Address = { readonly internalId: number; readonly lang: string; readonly pageId: string };

/** For each language, the base of the pages at one lineage: the pageId to which their slugs are appended. */
export type Bases = ReadonlyMap<string, string>;

/** Returns the bases at a lineage: in each language, the pageId of the nearest ancestor that exists in it. */
export async function basesAt(db: Db, lineage: string): Promise<Bases> {
  const bases = new Map<string, string>();
  for (const ancestor of await nodesAbove(db, lineage)) {
    for (const { lang, pageId } of await addressesOf(db, [ancestor])) bases.set(lang, pageId);
  }
  return bases;
}

/** Returns the base in one language. If no ancestor exists in that language, the base is the language code. */
export function baseIn(bases: Bases, lang: string): string {
  return bases.get(lang) ?? lang;
}

/** Returns the part of a pageId after its base. A pageId that does not start with the base is returned whole, after a slash. */
export function slugOf(pageId: string, base: string): string {
  const start = withSlash(base);
  return pageId.startsWith(start) && pageId !== start ? pageId.slice(start.length) : `/${pageId}`;
}

/** Turns a slug that someone typed into a pageId. This is the reverse of `slugOf`. */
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

/** Returns the address in a row of `pages`. */
export function addressOf({ internalId, lang, pageId }: Readonly<Row>): Address {
  return { internalId: Number(internalId), lang: String(lang), pageId: String(pageId) };
}
