import { diffArrays } from 'diff';

export interface Piece {
  readonly kind: 'same' | 'removed' | 'added';
  readonly text: string;
}

/** A comparison holds up the server. After this time, the passages that remain are shown as replaced whole. */
const MAX_MILLISECONDS = 300;
/** Two texts that together are longer than this are not compared, because each token costs memory. */
const MAX_CHARACTERS = 500_000;

const LINES = /[^\n]*\n|[^\n]+/g;
/** In the scripts that are written without spaces, each character counts as a word. */
const WORDS =
  /[\p{sc=Han}\p{sc=Hira}\p{sc=Kana}]|(?:(?![\p{sc=Han}\p{sc=Hira}\p{sc=Kana}])[\p{L}\p{M}\p{N}])+|\s+|./gsu;

/**
 * Compares lines, and then the words of the lines that differ. The pieces that are `same` or `removed` spell
 * `before`, and those that are `same` or `added` spell `after`.
 */
export function diff(before: string, after: string): Piece[] {
  const tokenPatterns = before.length + after.length > MAX_CHARACTERS ? [] : [LINES, WORDS];
  return compare(before, after, tokenPatterns, Date.now() + MAX_MILLISECONDS);
}

function compare(before: string, after: string, [pattern, ...finer]: readonly RegExp[], deadline: number): Piece[] {
  const timeout = deadline - Date.now();
  const changes =
    pattern && before && after && diffArrays(before.match(pattern) ?? [], after.match(pattern) ?? [], { timeout });
  if (!changes) {
    const whole: Piece[] = [
      { kind: 'removed', text: before },
      { kind: 'added', text: after },
    ];
    return whole.filter(({ text }) => text !== '');
  }
  const pieces: Piece[][] = [];
  let [removed, added] = ['', ''];
  for (const change of changes) {
    const text = change.value.join('');
    if (change.removed) removed += text;
    else if (change.added) added += text;
    else {
      pieces.push(compare(removed, added, finer, deadline), [{ kind: 'same', text }]);
      [removed, added] = ['', ''];
    }
  }
  return [...pieces, compare(removed, added, finer, deadline)].flat();
}
