import { type CollectionsConfig, sortField } from '../../../config/collections-config.js';
import { tidyPath } from '../../../content/page-id.js';
import type { Value } from '../../../db/tables.js';
import { type FilePage, pageIdOf } from './page-tree.js';

/**
 * Whether the pages in this folder take their ids as ranks. The items of a collection do, since their order comes from
 * a field. In a collection that is sorted by `rank`, they are ranked by name like any other pages.
 */
export function ranksById(
  folder: FilePage | undefined,
  idOf: (page: FilePage) => Value | undefined,
  collections: CollectionsConfig,
): boolean {
  const sections = Object.values(collections).flatMap((one) => (sortField(one) === 'rank' ? [] : String(one.under)));
  for (let page = folder; page && sections.length > 0; page = page.parent) {
    const names = [String(idOf(page))];
    for (const lang of page.versions.keys()) names.push(pageIdOf(page, lang));
    if (sections.some((under) => names.includes(tidyPath(under)))) return true;
  }
  return false;
}
