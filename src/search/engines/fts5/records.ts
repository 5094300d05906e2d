// The two records of FTS5 that span its segments: see "FTS5 Data Structures" in https://sqlite.org/fts5.html.

/** Their ids in the table `…_data`. All higher ids belong to segments. */
export const RECORD_IDS = { averages: 1, structure: 10 } as const;
/** A segment's ids start at its number times this. */
export const SEGMENT_SPAN = 2 ** 37;

/** FTS5 merges a level that has 16 segments. */
const PER_LEVEL = 15;
/** Left for the small segments of later edits, so that these are merged among themselves. */
const FREE_LEVELS = 2;
/** FTS5 has 64 levels. */
const MOST_SEGMENTS = 60 * PER_LEVEL;
/** Marks the kind of structure that a table with `contentless_delete` has. */
const VERSION_2 = Buffer.of(0xff, 0, 0, 1);

/** Its number, from 1, is also the "origin" of its rows, by which a deletion finds it. */
export interface Segment {
  readonly leaves: number;
  readonly rows: number;
}

/** Lists the segments. `cookie` is the first four bytes of the record before, by which FTS5 knows its settings. */
export function structureRecord(cookie: Buffer, oldestFirst: readonly Segment[]): Buffer {
  if (oldestFirst.length > MOST_SEGMENTS) throw new RangeError('The site has more text than one load can take.');
  const segments = oldestFirst
    .map((segment, at) => ({ ...segment, number: at + 1 }))
    .filter(({ leaves }) => leaves > 0);
  const levels: (typeof segments)[] = Array.from({ length: FREE_LEVELS }, () => []);
  for (let end = segments.length; end > 0; end -= PER_LEVEL) {
    levels.push(segments.slice(Math.max(0, end - PER_LEVEL), end));
  }
  const [leavesWritten, beingMerged, firstLeaf, deleted] = [0, 0, 1, [0, 0]];
  const listed = levels.flatMap((level) => [
    ...[beingMerged, level.length],
    ...level.flatMap(({ number, leaves, rows }) => [number, firstLeaf, leaves, number, number, ...deleted, rows]),
  ]);
  return Buffer.concat([cookie, VERSION_2, varints([levels.length, segments.length, leavesWritten, ...listed])]);
}

/** Each counts the rows, and the words in each column. Relevance is computed from them. */
export function sumOfAverages(records: readonly Uint8Array[]): Buffer {
  const sums: number[] = [];
  for (const record of records) {
    for (const [at, count] of numbersIn(record).entries()) sums[at] = (sums[at] ?? 0) + count;
  }
  return varints(sums);
}

/** Seven bits to a byte, the highest first. The eighth says that more follow. */
function varints(numbers: readonly number[]): Buffer {
  const spell = (number: number, more = 0): number[] => [
    ...(number < 0x80 ? [] : spell(Math.floor(number / 0x80), 0x80)),
    (number % 0x80) + more,
  ];
  return Buffer.from(numbers.flatMap((number) => spell(number)));
}

function numbersIn(record: Uint8Array): number[] {
  const numbers: number[] = [];
  let number = 0;
  for (const byte of record) {
    number = number * 0x80 + (byte % 0x80);
    if (byte >= 0x80) continue;
    numbers.push(number);
    number = 0;
  }
  return numbers;
}
