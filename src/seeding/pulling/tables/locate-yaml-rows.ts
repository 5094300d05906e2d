import { isAlias, isMap, isNode, isSeq, parseAllDocuments } from 'yaml';
import type { CellSpan, RowSpan } from '../../files/tables/raw-record.js';
import { matchAt } from '../splice.js';

export interface YamlCell extends CellSpan {
  /** The cell whose anchor this one refers to, if it is an alias. */
  readonly aliasOf: YamlCell | undefined;
}

export interface YamlRow extends RowSpan {
  readonly cells: readonly YamlCell[];
  readonly inBraces: boolean;
  /** Where the row's "-" is. A row of a list in square brackets has none. */
  readonly dash: number | undefined;
}

/** One document's list. Its rows are keyed by their ordinal in the file. */
export interface YamlList {
  readonly start: number;
  readonly end: number;
  readonly inBrackets: boolean;
  readonly rows: Map<number, YamlRow>;
}

/** Finds the rows in a text that `readYamlRows` has accepted. */
export function locateYamlRows(text: string): YamlList[] {
  const lists: YamlList[] = [];
  const anchors = new Map<string, YamlCell>();
  let ordinal = 0;
  for (const { contents } of parseAllDocuments(text, { schema: 'failsafe', uniqueKeys: false })) {
    if (!isSeq(contents)) continue;
    const inBrackets = contents.flow === true;
    const rows = new Map<number, YamlRow>();
    for (const item of contents.items) {
      if (!isMap(item)) continue;
      const cells = item.items.map(({ key, value }) => {
        const [keyStart, keyEnd] = spanOf(text, key);
        const afterColon = keyEnd + matchAt(text, keyEnd, /[ \t]*:/y).length;
        const [start, end] = spanOf(text, value);
        const aliasOf = isAlias(value) ? anchors.get(value.source) : undefined;
        const cell = {
          keyStart,
          keyEnd,
          aliasOf,
          ...(end > start ? { start, end } : { start: afterColon, end: afterColon }),
        };
        if (isNode(value) && value.anchor) anchors.set(value.anchor, cell);
        return cell;
      });
      const [start, end] = spanOf(text, item);
      const inBraces = item.flow === true;
      const dash = inBrackets ? undefined : dashBefore(text, start);
      rows.set(ordinal++, { start, end: inBraces ? end : (cells.at(-1)?.end ?? end), cells, inBraces, dash });
    }
    const [start, end] = spanOf(text, contents);
    lists.push({ start, end, inBrackets, rows });
  }
  return lists;
}

/** The parser counts the line break after a block of text as part of it. This does not. */
function spanOf(text: string, node: unknown): [start: number, end: number] {
  const [start = 0, end = 0] = (isNode(node) && node.range) || [];
  return [start, end > start && text[end - 1] === '\n' ? end - 1 : end];
}

function dashBefore(text: string, start: number): number {
  let dash = text.lastIndexOf('-', start - 1);
  // A comment between the "-" and the row may have hyphens of its own.
  while (text.slice(text.lastIndexOf('\n', dash) + 1, dash).trim() !== '') dash = text.lastIndexOf('-', dash - 1);
  return dash;
}
