import { diffArrays } from 'diff';
import { applySplices, type Splice } from '../splice.js';
import {
  comparable,
  comparableEntry,
  type FrontMatterMap,
  type FrontMatterValue,
  isList,
  isMap,
} from './front-matter-value.js';
import type { SourceList, SourceMap, SourceNode } from './source-node.js';

/**
 * Changes front matter, one small step at a time, until it reads as `wanted`. The text is read again after each step,
 * which checks the result and also mends side effects, such as an alias whose anchor has changed.
 */
export function reconcile(source: string, read: (text: string) => SourceNode, wanted: FrontMatterMap): string {
  let text = source;
  // No edit takes more steps than there are characters to remove and to add.
  for (let steps = source.length + comparable(wanted).length; steps > 0; steps--) {
    const splices = nextStep(read(text), wanted);
    if (splices.length === 0) return text;
    text = applySplices(text, splices);
  }
  throw new Error('The front matter could not be changed to the wanted values.');
}

function nextStep(node: SourceNode, wanted: FrontMatterValue): Splice[] {
  if (!node.broken && comparable(node.value) === comparable(wanted)) return [];
  const { list, map } = node;
  if (list && isList(wanted) && list.canHold(wanted)) return listStep(list, wanted);
  if (map && isMap(wanted) && (map.canBeEmpty || Object.keys(wanted).length > 0)) return mapStep(map, wanted);
  return node.replace(wanted);
}

/** Keys are added before any is removed, so that a map is never empty on the way. */
function mapStep(map: SourceMap, wanted: FrontMatterMap): Splice[] {
  const missing = Object.entries(wanted).find(([key]) => !map.entries.has(key));
  if (missing) return map.add(...missing);
  for (const [key, node] of map.entries) {
    const splices = Object.hasOwn(wanted, key) ? nextStep(node, wanted[key] ?? null) : map.remove(key);
    if (splices.length > 0) return splices;
  }
  return [];
}

/** Items are first inserted and removed until both lists line up. Then those that differ are changed in place. */
function listStep(list: SourceList, wanted: readonly FrontMatterValue[]): Splice[] {
  const present = list.items.map(({ value }) => value);
  for (const { index, before, after } of differingRuns(present, wanted)) {
    const surplus = before.length - after.length;
    if (surplus > 0) return list.remove(index + gapPosition(before, after), surplus);
    if (surplus < 0) {
      const gap = gapPosition(after, before);
      return list.insert(index + gap, after.slice(gap, gap - surplus));
    }
  }
  return list.items.flatMap((item, index) => nextStep(item, wanted[index] ?? null));
}

interface Run {
  readonly index: number;
  readonly before: FrontMatterValue[];
  readonly after: FrontMatterValue[];
}

/** The stretches between the items that both lists share. `index` is a position in the present list. */
function differingRuns(present: readonly FrontMatterValue[], wanted: readonly FrontMatterValue[]): Run[] {
  const runs: Run[] = [];
  let run: Run | undefined;
  let [from, to] = [0, 0];
  for (const { added, removed, count } of diffArrays(present.map(comparable), wanted.map(comparable))) {
    if (!added && !removed) run = undefined;
    else if (!run) {
      run = { index: from, before: [], after: [] };
      runs.push(run);
    }
    if (removed) run?.before.push(...present.slice(from, from + count));
    if (added) run?.after.push(...wanted.slice(to, to + count));
    if (!added) from += count;
    if (!removed) to += count;
  }
  return runs;
}

/** Where the extra items of the longer run start, if the other items are to be paired with those most like them. */
function gapPosition(longer: readonly FrontMatterValue[], shorter: readonly FrontMatterValue[]): number {
  const extra = longer.length - shorter.length;
  let [best, bestScore, score] = [0, 0, 0];
  for (const [index, item] of shorter.entries()) {
    score += sharedEntries(item, longer[index] ?? null) - sharedEntries(item, longer[index + extra] ?? null);
    if (score >= bestScore) [best, bestScore] = [index + 1, score];
  }
  return best;
}

function sharedEntries(one: FrontMatterValue, other: FrontMatterValue): number {
  if (!isMap(one) || !isMap(other)) return 0;
  const entries = new Set(Object.entries(one).map(comparableEntry));
  return Object.entries(other).filter((entry) => entries.has(comparableEntry(entry))).length;
}
