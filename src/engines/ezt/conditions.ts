import { PageLookupError } from '../../errors.js';
import type { Condition, Reference } from './nodes.js';
import type { Word } from './tokenize.js';

type Position = (index: number, count: number) => boolean;

/** Items count from 0, so the first is even. */
const POSITIONS: ReadonlyMap<string, Position> = new Map<string, Position>([
  ['even', (index) => index % 2 === 0],
  ['odd', (index) => index % 2 === 1],
  ['first', (index) => index === 0],
  ['last', (index, count) => index === count - 1],
]);

/**
 * Builds the test of an `[if-any …]`, `[is …]` or `[if-index …]`, or returns `undefined` if its arguments are wrong.
 */
export function conditionOf(
  kind: Condition['kind'],
  words: readonly Word[],
  toReference: (word: Word) => Reference,
): Condition | undefined {
  if (kind === 'if-any') return words.length > 0 ? { kind, values: words.map(toReference) } : undefined;
  const [first, second] = words;
  if (first === undefined || second === undefined || words.length > 2) return undefined;
  const left = toReference(first);
  if (kind === 'is') return { kind, left, right: toReference(second) };

  if (typeof left !== 'object' || left.loop === undefined || left.steps.length > 0) {
    throw new PageLookupError('TEMPLATE_SYNTAX', '[if-index] needs the name of a [for] that encloses it.');
  }
  const position = bareName(second) ?? (typeof second === 'object' ? '' : String(second));
  const matches = /^\d+$/.test(position) ? (index: number) => index === Number(position) : POSITIONS.get(position);
  return matches && { kind, loop: left.loop, matches };
}

/** Returns the word's text if it is a name without a dot. */
export function bareName(word: Word): string | undefined {
  return typeof word === 'object' && word.steps.length === 1 ? word.steps[0]?.name : undefined;
}
