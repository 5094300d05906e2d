import type { Splice } from '../splice.js';
import type { FrontMatterMap, FrontMatterValue } from './front-matter-value.js';

/**
 * A value in the text of front matter, which knows how to change that text. YAML and TOML each give a tree of these.
 * A change may do only part of its work, such as removing a table that a later step adds again in another form.
 */
export interface SourceNode {
  readonly value: FrontMatterValue;
  /** Whether it is or holds a YAML alias whose anchor an earlier step has removed. */
  readonly broken?: boolean;
  readonly list?: SourceList;
  readonly map?: SourceMap;
  replace(value: FrontMatterValue): Splice[];
}

export interface SourceList {
  readonly items: readonly SourceNode[];
  /** Whether a list of this style can have these items. If not, it is replaced as a whole. */
  canHold(items: readonly FrontMatterValue[]): boolean;
  insert(index: number, items: readonly FrontMatterValue[]): Splice[];
  remove(index: number, count: number): Splice[];
}

export interface SourceMap {
  readonly entries: ReadonlyMap<string, SourceNode>;
  canBeEmpty: boolean;
  add(key: string, value: FrontMatterValue): Splice[];
  remove(key: string): Splice[];
}

export function listNode(list: SourceList, replace: SourceNode['replace']): SourceNode {
  return { value: list.items.map(({ value }) => value), broken: list.items.some(isBroken), list, replace };
}

export function mapNode(map: SourceMap, replace: SourceNode['replace']): SourceNode {
  const value: FrontMatterMap = Object.fromEntries([...map.entries].map(([key, node]) => [key, node.value]));
  return { value, broken: [...map.entries.values()].some(isBroken), map, replace };
}

function isBroken(node: SourceNode): boolean {
  return node.broken === true;
}
