export interface Piece {
  readonly kind: 'same' | 'removed' | 'added';
  readonly text: string;
}

/** Beyond this many pairs of tokens, a passage is shown as replaced whole. */
const MAX_PAIRS = 4_000_000;
/** So are two texts that come to more than this, since each token costs memory. */
const MAX_CHARACTERS = 500_000;

/** Lines first, then within the lines that differ words, or single characters in scripts without spaces. */
const TOKENS = [
  /[^\n]*\n|[^\n]+/g,
  /[\p{sc=Han}\p{sc=Hira}\p{sc=Kana}]|(?:(?![\p{sc=Han}\p{sc=Hira}\p{sc=Kana}])[\p{L}\p{M}\p{N}])+|\s+|./gsu,
];

/** The pieces that are `same` or `removed` spell `before`; those that are `same` or `added` spell `after`. */
export function diff(before: string, after: string, level = 0): Piece[] {
  const pattern = TOKENS[level];
  if (!pattern || before === '' || after === '' || before.length + after.length > MAX_CHARACTERS) {
    const pieces: Piece[] = [
      { kind: 'removed', text: before },
      { kind: 'added', text: after },
    ];
    return pieces.filter(({ text }) => text !== '');
  }
  const [a, b] = [before.match(pattern) ?? [], after.match(pattern) ?? []];
  const pieces: Piece[][] = [];
  let [fromA, fromB] = [0, 0];
  for (const [atA, atB] of [...commonTokens(a, b), [a.length, b.length] as const]) {
    pieces.push(diff(a.slice(fromA, atA).join(''), b.slice(fromB, atB).join(''), level + 1));
    if (atA < a.length) pieces.push([{ kind: 'same', text: a[atA] ?? '' }]);
    [fromA, fromB] = [atA + 1, atB + 1];
  }
  return pieces.flat();
}

/** The places in both lists of a longest common subsequence. */
function commonTokens(a: readonly string[], b: readonly string[]): (readonly [number, number])[] {
  const shorter = Math.min(a.length, b.length);
  let [head, tail] = [0, 0];
  while (head < shorter && a[head] === b[head]) head++;
  while (head + tail < shorter && a.at(-1 - tail) === b.at(-1 - tail)) tail++;
  const middle = commonByTable(a.slice(head, a.length - tail), b.slice(head, b.length - tail));
  return [
    ...Array.from({ length: head }, (_, at) => [at, at] as const),
    ...middle.map(([atA, atB]) => [head + atA, head + atB] as const),
    ...Array.from({ length: tail }, (_, at) => [a.length - tail + at, b.length - tail + at] as const),
  ];
}

function commonByTable(a: readonly string[], b: readonly string[]): [number, number][] {
  if (a.length * b.length > MAX_PAIRS) return [];
  const width = b.length + 1;
  const table = new Uint16Array((a.length + 1) * width);
  const longest = (i: number, j: number): number => table[i * width + j] ?? 0;
  for (let i = a.length - 1; i >= 0; i--) {
    for (let j = b.length - 1; j >= 0; j--) {
      table[i * width + j] = a[i] === b[j] ? longest(i + 1, j + 1) + 1 : Math.max(longest(i + 1, j), longest(i, j + 1));
    }
  }
  const common: [number, number][] = [];
  for (let [i, j] = [0, 0]; i < a.length && j < b.length; ) {
    if (a[i] === b[j]) common.push([i++, j++]);
    else if (longest(i + 1, j) >= longest(i, j + 1)) i++;
    else j++;
  }
  return common;
}
