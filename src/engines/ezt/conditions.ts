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

/** What `[if-any …]`, `[is …]` or `[if-index …]` tests. `undefined` if its arguments do not fit. */
export function conditionOf(
  kind: Condition['kind'],
  words: readonly Word[],
  refer: (word: Word) => Reference,
): Condition | undefined {
  if (kind === 'if-any') return words.length > 0 ? { kind, values: words.map(refer) } : undefined;
  const [first, second] = words;
  if (first === undefined || second === undefined || words.length > 2) return undefined;
  const left = refer(first);
  if (kind === 'is') return { kind, left, right: refer(second) };

  if (typeof left !== 'object' || left.loop === undefined || left.steps.length > 0) {
    throw new PageLookupError('TEMPLATE_SYNTAX', '[if-index] needs the name of a [for] that is around it.');
  }
  const position = bareName(second) ?? (typeof second === 'object' ? '' : String(second));
  const holds = /^\d+$/.test(position) ? (index: number) => index === Number(position) : POSITIONS.get(position);
  return holds && { kind, loop: left.loop, holds };
}

/** The word, if it is a name without a dot. */
export function bareName(word: Word): string | undefined {
  return typeof word === 'object' && word.steps.length === 1 ? word.steps[0]?.name : undefined;
}
