import { crc32 } from 'node:zlib';
import { lineageBelow } from '../../content/lineage.js';
import type { Row } from '../../db/tables.js';
import { isList, isNested, type Nested, type Typed, type TypedMap } from '../files/pages/front-matter.js';

/**
 * The table `loops` records the rank of the item that contains an inner loop, but not which outer loop has that item.
 * So a list with inner lists takes its ranks from a block of this size, chosen by its name, that no other loop uses.
 */
export const RANK_BLOCK = 1_000_000;
const BLOCKS = 2000;

/** Turns the lists and maps of front matter into rows of `loops`, by name. The rows lack their language and page. */
export function listRows(lists: ReadonlyMap<string, Nested>, lineage = ''): Map<string, Row[]> {
  const blocks = new Set<number>();
  const byName = new Map<string, Row[]>();
  for (const [loopName, list] of [...lists].sort(([a], [b]) => (a < b ? -1 : 1))) {
    const items = itemsOf(list);
    let block = items.some((item) => innerLists(item).size > 0) ? 1 + (crc32(loopName) % BLOCKS) : 0;
    while (block > 0 && blocks.has(block)) block = 1 + (block % BLOCKS);
    blocks.add(block);
    const rows = items.flatMap((item, index) => {
      const position = { lineage, rank: block * RANK_BLOCK + index };
      const own = paramsOf(item).map(([param, value]): Row => ({ loopName, ...position, param, value }));
      return own.concat(...listRows(innerLists(item), lineageBelow(position)).values());
    });
    byName.set(loopName, rows);
  }
  return byName;
}

/**
 * Returns a list's items. A map counts as a list of one item, and a plain value becomes an item with the field `value`.
 */
export function itemsOf(list: Nested): TypedMap[] {
  const items: readonly Typed[] = isList(list) ? list : [list];
  return items.map((item) => (isNested(item) && !isList(item) ? item : { value: item }));
}

/**
 * Names the empty field that is stored for an item with no text of its own, because an item exists only through its
 * rows.
 */
export function placeholderOf(item: TypedMap): string {
  return isNested(item.value) ? 'item' : 'value';
}

function paramsOf(item: TypedMap): [string, string | null][] {
  const params = Object.entries(item).flatMap(([param, value]): [string, string | null][] =>
    isNested(value) ? [] : [[param, value]],
  );
  return params.length > 0 ? params : [[placeholderOf(item), null]];
}

function innerLists(item: TypedMap): Map<string, Nested> {
  const lists = new Map<string, Nested>();
  for (const [name, value] of Object.entries(item)) {
    if (isNested(value) && itemsOf(value).length > 0) lists.set(name, value);
  }
  return lists;
}
