import type { RowSpan } from '../../files/tables/raw-record.js';
import { insertion, matchAt, type Splice } from '../splice.js';
import { AT_START } from './table-edits.js';

// JSON, and YAML in its flow style, write a row in { } and a list in [ ]. This file edits both.

/** A key and its value, each as it is written. */
export type Entry = readonly [key: string, value: string];

const UP_TO_COMMA = /(?:\s|(?:\/\/|#).*\n|\/\*(?:(?!\*\/)[\s\S])*\*\/)*,/y;
const REST_OF_LINE = /[ \t]*(?:(?:\/\/|#).*|\/\*(?:(?!\*\/).)*\*\/[ \t]*)?(?=\n)/y;

/** Writes a row in braces, spaced like `model`. */
export function bracedRow(text: string, model: RowSpan | undefined, entries: readonly Entry[]): string {
  const { open, colon, comma, close } = spacingOf(text, model);
  return `{${open}${entries.map(([key, value]) => key + colon + value).join(comma)}${close}}`;
}

/** Adds entries at the end of a row in braces. */
export function appendEntries(text: string, row: RowSpan, entries: readonly Entry[]): Splice {
  const { colon, comma } = spacingOf(text, row);
  return insertion(
    row.cells.at(-1)?.end ?? row.start + 1,
    entries.map(([key, value]) => comma + key + colon + value).join(''),
  );
}

/**
 * Removes and adds rows in a list in square brackets, whose content starts at `inside`, and keeps its commas right.
 * The rows and the edits are keyed by the rows' ordinals in the file.
 */
export function editList(
  text: string,
  inside: number,
  rows: ReadonlyMap<number, RowSpan>,
  remove: ReadonlySet<number>,
  add: ReadonlyMap<number, readonly string[]>,
): Splice[] {
  const spans = [...rows.values()];
  const pastComma = ({ end }: RowSpan): number => end + matchAt(text, end, UP_TO_COMMA).length;
  const lastRow = spans.at(-1);
  const finalComma = lastRow && pastComma(lastRow) > lastRow.end ? ',' : '';
  const lastKept = [...rows.keys()].findLast((ordinal) => !remove.has(ordinal));
  const gap = lastRow ? spaceBefore(text, lastRow.start) : '\n  ';
  const written = (added: readonly string[], isLast: boolean): string =>
    added.map((row) => gap + row).join(',') + (isLast ? finalComma : ',');

  const first = add.get(AT_START);
  const splices = first ? [insertion(inside, written(first, true) + (text[inside] === ']' ? '\n' : ''))] : [];
  for (const [ordinal, row] of rows) {
    const end = pastComma(row);
    const [hasComma, added] = [end > row.end, add.get(ordinal)];
    const wantsComma = !remove.has(ordinal) && Boolean(ordinal !== lastKept || added || finalComma);
    if (hasComma && !wantsComma) splices.push({ start: end - 1, end, text: '' });
    if (wantsComma && !hasComma) splices.push(insertion(end, ','));
    const rest = matchAt(text, end, REST_OF_LINE);
    const endsLine = text[end + rest.length] === '\n';
    if (added)
      splices.push(insertion(end + (gap.includes('\n') ? rest.length : 0), written(added, ordinal === lastKept)));
    if (!remove.has(ordinal)) continue;
    // The line break before a row must stay if more follows on its line, because a comment may end with that break.
    const before = spaceBefore(text, row.start);
    const takesSpace = (endsLine && rest.trim() === '') || !before.includes('\n');
    splices.push({ start: row.start - (takesSpace ? before.length : 0), end: row.end, text: '' });
  }
  return splices;
}

function spacingOf(text: string, row: RowSpan | undefined): Record<'open' | 'colon' | 'comma' | 'close', string> {
  const [first, second] = row?.cells ?? [];
  if (!row || !first) return { open: ' ', colon: ': ', comma: ', ', close: ' ' };
  const open = spaceBefore(text, first.keyStart);
  const colon = text.slice(first.keyEnd - 1, first.start) === '":' ? ':' : ': ';
  const comma = `,${second ? spaceBefore(text, second.keyStart) : open || colon.slice(1)}`;
  return { open, colon, comma, close: spaceBefore(text, row.end - 1) };
}

/** The white space before a place, back to and with the nearest line break. */
function spaceBefore(text: string, at: number): string {
  let start = at;
  while (text[start - 1] === ' ' || text[start - 1] === '\t') start--;
  return text.slice(text[start - 1] === '\n' ? start - 1 : start, at);
}
