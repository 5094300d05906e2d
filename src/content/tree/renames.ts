import { type Address, type Bases, baseIn, slugOf, withSlash } from './addresses.js';
import type { Parent } from './lineages.js';
import { lineagesUnder, type TreeNode } from './nodes.js';

/** The pageIds that have changed in one edit. Pages whose pageId extends a renamed parent's are renamed with it. */
export class Renames {
  private readonly byPage = new Map<string, { from: string; to: string }>();

  get size(): number {
    return this.byPage.size;
  }

  add(lang: string, page: Parent, from: string, to: string): void {
    this.byPage.set(keyOf(lang, page), { from, to });
  }

  /**
   * Renames a page along with its parent and returns its new address, if its pageId extends the parent's old one and
   * `isFree` accepts the new one. Call it for parents before their children, so that a rename is passed on.
   */
  follow(page: Address, parent: Parent, isFree?: (pageId: string) => boolean): Address | undefined {
    const { internalId, lang } = page;
    const base = this.byPage.get(keyOf(lang, parent));
    if (!base) return undefined;
    const slug = slugOf(page.pageId, base.from);
    if (slug.startsWith('/')) return undefined;
    const pageId = withSlash(base.to) + slug;
    if (isFree && !isFree(pageId)) return undefined;
    this.add(lang, internalId, page.pageId, pageId);
    return { internalId, lang, pageId };
  }
}

/** JSON keeps the id 1 apart from the lineage "1". */
function keyOf(lang: string, page: Parent): string {
  return JSON.stringify([lang, page]);
}

/** This stands for the parent of a branch's topmost pages. */
const ABOVE: Parent = '';

/**
 * Returns the addresses that change in a branch when the bases of its topmost pages change. A page follows its nearest
 * ancestor that exists in the same language. `branch` must list every parent before its children.
 */
export function followBases(
  branch: readonly TreeNode[],
  addresses: readonly Address[],
  bases: { readonly from: Bases; readonly to: Bases },
): Address[] {
  const renames = new Renames();
  const moved: Address[] = [];
  for (const lang of new Set(addresses.map((address) => address.lang))) {
    const [from, to] = [baseIn(bases.from, lang), baseIn(bases.to, lang)];
    if (from === to) continue;
    renames.add(lang, ABOVE, from, to);
    const pages = new Map(addresses.filter((page) => page.lang === lang).map((page) => [page.internalId, page]));
    const ancestorAt = new Map<string, Parent>();
    for (const node of branch) {
      const [page, ancestor] = [pages.get(node.internalId), ancestorAt.get(node.lineage) ?? ABOVE];
      for (const lineage of lineagesUnder([node])) ancestorAt.set(lineage, page?.internalId ?? ancestor);
      const renamed = page && renames.follow(page, ancestor);
      if (renamed && renamed.pageId !== page.pageId) moved.push(renamed);
    }
  }
  return moved;
}
