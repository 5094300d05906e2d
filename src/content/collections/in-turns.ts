import { setImmediate as nextTurn } from 'node:timers/promises';

/** After this many steps, other requests get their turn. */
const STEPS_PER_TURN = 2000;

/** A loop that does not hold up the server, however many items there are. */
export async function runInTurns<T>(items: Iterable<T>, step: (item: T) => void): Promise<void> {
  let steps = 0;
  for (const item of items) {
    step(item);
    if (++steps % STEPS_PER_TURN === 0) await nextTurn();
  }
}

/** A stable merge sort that does not hold up the server, as `Array.sort` with a collator would on a large list. */
export async function sortInTurns<T extends object>(
  items: readonly T[],
  compare: (a: T, b: T) => number,
): Promise<T[]> {
  if (items.length <= STEPS_PER_TURN) return items.toSorted(compare);
  const middle = Math.floor(items.length / 2);
  const left = await sortInTurns(items.slice(0, middle), compare);
  const right = await sortInTurns(items.slice(middle), compare);
  const merged: T[] = [];
  let taken = 0;
  await nextTurn();
  await runInTurns(left, (item) => {
    for (let next = right[taken]; next && compare(next, item) < 0; next = right[++taken]) merged.push(next);
    merged.push(item);
  });
  return merged.concat(right.slice(taken));
}
