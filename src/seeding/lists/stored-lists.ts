import { lineageBelow } from '../../content/lineage.js';
import { keyOf } from '../../content/writing/keys.js';
import type { Row } from '../../db/tables.js';
import { isList, isNested, type Nested, type Typed } from '../files/pages/front-matter.js';
import { isLoopKey } from '../planning/pages/front-matter.js';
import { itemsOf, listRows, placeholderOf, RANK_BLOCK } from './list-rows.js';

/** Each inner loop takes two levels of YAML, whose depth is limited. */
const MAX_DEPTH = 4;

/** One loop of a page in the form of front matter, and the rows that it was made from. */
export interface StoredList {
  readonly list: Nested;
  readonly rows: readonly Row[];
}

/**
 * The reverse of `listRows`, for the rows of one page in one language. Where `typed` has a list of the same name,
 * the result keeps its form: a map stays a map, for instance.
 */
export function storedLists(
  rows: readonly Row[],
  typed: ReadonlyMap<string, Nested> = new Map(),
): Map<string, StoredList> {
  const levels = new Map<string, Map<string, Map<number, Row[]>>>();
  for (const row of rows) {
    const level = entry(levels, String(row.lineage ?? ''), () => new Map());
    entry(
      entry(level, String(row.loopName), () => new Map()),
      Number(row.rank),
      () => [],
    ).push(row);
  }

  const listsAt = (lineage: string, former: (name: string) => Typed | undefined): Map<string, StoredList> => {
    const lists = new Map<string, StoredList>();
    for (const [name, byRank] of levels.get(lineage) ?? []) {
      const before = former(name);
      const formerItems = isNested(before) ? itemsOf(before) : [];
      const used: Row[][] = [];
      const items = [...byRank]
        .sort(([a], [b]) => a - b)
        .map(([rank, own], index) => {
          const formerItem = formerItems[index] ?? {};
          // An inner loop under a rank below `RANK_BLOCK` may belong to any loop with that rank, so no list takes it.
          const ownsInner = lineage !== '' || rank >= RANK_BLOCK;
          const inner = ownsInner ? listsAt(lineageBelow({ lineage, rank }), (key) => formerItem[key]) : [];
          const item = new Map<string, Typed>(own.map(({ param, value }) => [String(param), textOf(value)]));
          used.push(own);
          for (const [key, { list, rows: innerRows }] of inner) {
            item.set(key, list);
            used.push([...innerRows]);
          }
          // An empty list has no rows in the database, so it is copied from the file.
          for (const [key, value] of Object.entries(formerItem)) if (isList(value) && !item.has(key)) item.set(key, []);
          return shortForm(item, isList(before) ? before[index] : before);
        });
      const [only] = items;
      const isMap = isNested(before) && !isList(before) && items.length === 1 && isNested(only) && !isList(only);
      lists.set(name, { list: isMap ? only : items, rows: used.flat() });
    }
    return lists;
  };
  return listsAt('', (name) => typed.get(name));
}

/**
 * Returns those loops of one page and language that front matter can hold, which means that seeding it gives exactly
 * the same rows again. `isField` tells which names the file needs for fields.
 */
export function frontMatterLists(
  rows: readonly Row[],
  isField: (name: string) => boolean,
  typed?: ReadonlyMap<string, Nested>,
): Map<string, StoredList> {
  const fits = ([name, list]: [string, StoredList]): boolean =>
    typed?.has(name) ||
    (isLoopKey(name) && !isField(name) && list.rows.every(({ lineage }) => depthOf(lineage) < MAX_DEPTH));
  return exactLists(new Map([...storedLists(rows, typed)].filter(fits)));
}

function depthOf(lineage: Row[string] | undefined): number {
  return lineage ? String(lineage).split(',').length : 0;
}

function exactLists(lists: ReadonlyMap<string, StoredList>): Map<string, StoredList> {
  const seeded = listRows(new Map([...lists].map(([name, { list }]) => [name, list])));
  const exact = new Map([...lists].filter(([name, { rows }]) => sameRows(rows, seeded.get(name) ?? [])));
  // Leaving one list out may free the block of ranks that another had to avoid.
  return exact.size === lists.size ? exact : exactLists(exact);
}

/** Whether two sets of rows from one page's loops have the same content. */
export function sameRows(a: readonly Readonly<Row>[], b: readonly Readonly<Row>[]): boolean {
  const describe = (row: Readonly<Row>): string =>
    keyOf('loops', { ...row, lang: null, internalId: null }) + JSON.stringify(textOf(row.value));
  const inA = new Set(a.map(describe));
  return a.length === b.length && b.every((row) => inA.has(describe(row)));
}

/** An item that has only a `value` is written as that value, unless the file has it as a map. */
function shortForm(fields: Map<string, Typed>, typed: Typed | undefined): Typed {
  const placeholder = placeholderOf(Object.fromEntries(fields));
  const texts = [...fields.values()].filter((value) => !isNested(value));
  const isTypedMap = isNested(typed) && !isList(typed);
  if (texts.length === 1 && fields.get(placeholder) === null && !(isTypedMap && placeholder in typed)) {
    if (fields.size > 1 || isTypedMap) fields.delete(placeholder);
  }
  const value = fields.get('value');
  const isShort = fields.size === 1 && value !== undefined && !isTypedMap && (!isNested(value) || isList(value));
  return isShort ? value : Object.fromEntries(fields);
}

function textOf(value: Row[string] | undefined): string | null {
  return value === null || value === undefined ? null : String(value);
}

function entry<Key, Value>(map: Map<Key, Value>, key: Key, make: () => NoInfer<Value>): Value {
  const value = map.get(key) ?? make();
  map.set(key, value);
  return value;
}
