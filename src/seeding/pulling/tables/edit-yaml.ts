import type { Value } from '../../../db/tables.js';
import type { RawRecord } from '../../files/tables/raw-record.js';
import { applySplices, insertion, lineEnd, lineStart, matchAt, type Splice } from '../splice.js';
import { appendEntries, bracedRow, type Entry, editList } from './brackets.js';
import { locateYamlRows, type YamlCell, type YamlList, type YamlRow } from './locate-yaml-rows.js';
import { AT_START, type Cells, type RecordEdits } from './table-edits.js';
import { yamlScalar } from './yaml-scalar.js';

/** Edits the text itself. To print a parsed document again would change the spacing and quoting of other rows. */
export function editYaml(text: string, records: readonly RawRecord[], edits: RecordEdits): string {
  if (text !== '' && !text.endsWith('\n')) return editYaml(`${text}\n`, records, edits).replace(/\n$/, '');
  const lists = locateYamlRows(text);
  const rows = lists.flatMap((list) => [...list.rows.values()]);
  if (rows.length === 0) return withFirstRows(text, lists, edits.add.get(AT_START) ?? []);

  const splices: Splice[] = [];
  const outdated = new Set<YamlCell | undefined>();
  for (const [ordinal, row] of rows.entries()) {
    const { names = [], cells = [] } = records[ordinal] ?? {};
    const changed = new Map(edits.change.get(ordinal));
    const isRemoved = edits.remove.has(ordinal);
    for (const [at, cell] of row.cells.entries()) {
      const name = names[at] ?? '';
      // An alias is written out when the cell that it refers to changes or goes.
      if (outdated.has(cell.aliasOf) && !changed.has(name)) changed.set(name, cells[at] ?? null);
      if (isRemoved || changed.has(name)) outdated.add(cell);
      if (!isRemoved && changed.has(name)) splices.push(changeCell(text, row, cell, changed.get(name) ?? null));
      changed.delete(name);
    }
    if (!isRemoved && changed.size > 0) splices.push(addCells(text, row, changed));
  }
  const listSplices = lists.flatMap((list) => removeAndAdd(text, list, edits, edits.remove.size === rows.length));
  return applySplices(text, [...splices, ...listSplices]);
}

function withFirstRows(text: string, lists: readonly YamlList[], added: readonly Cells[]): string {
  const written = added.map((cells) => `- ${blockRow(cells, '  ')}\n`).join('');
  const empty = lists.findLast(({ inBrackets }) => inBrackets);
  if (!empty || written === '') return text + written;
  const rest = text.slice(empty.end).replace(/^[ \t]*\n?/, '');
  return text.slice(0, empty.start).replace(/(?<=^---) +$/m, '\n') + written + rest;
}

function changeCell(text: string, row: YamlRow, cell: YamlCell, value: Value): Splice {
  const old = text.slice(cell.start, cell.end);
  const blockIndent = !row.inBraces && endsBlock(text, cell.end) ? indentOf(text, cell.keyStart) : undefined;
  const comment = /^[|>]\S*( +#.*)/.exec(old)?.[1] ?? '';
  const written = yamlScalar(value, { old, inBraces: row.inBraces, blockIndent }).replace(/$/m, () => comment);
  return { ...cell, text: old === '' ? ` ${written}` : written };
}

function addCells(text: string, row: YamlRow, cells: Cells): Splice {
  if (row.inBraces) return appendEntries(text, row, bracedEntries(cells));
  const [end, indent] = [lineEnd(text, row.end), indentOf(text, row.start)];
  return insertion(end, `\n${indent}${blockRow(cells, indent, endsBlock(text, end))}`);
}

function removeAndAdd(text: string, list: YamlList, { remove, add }: RecordEdits, removesAll: boolean): Splice[] {
  const splices: Splice[] = [];
  const inBrackets = new Map<number, string[]>();
  for (const [ordinal, row] of list.rows) {
    const after = removesAll && ordinal === 0 ? AT_START : ordinal;
    const end = lineEnd(text, row.end);
    const written = (add.get(after) ?? []).map((cells) =>
      row.inBraces
        ? bracedRow(text, row, bracedEntries(cells))
        : blockRow(cells, indentOf(text, row.start), endsBlock(text, end)),
    );
    if (row.dash === undefined) {
      if (written.length > 0) inBrackets.set(after, written);
      continue;
    }
    const start = lineStart(text, row.dash);
    const lead = text.slice(start, row.start).replace(/[ \t]*#.*/g, '');
    // A file with nothing in it would be taken for a failed save.
    const added = written.map((item) => `${lead}${item}\n`).join('') || (after === AT_START ? '[]\n' : '');
    splices.push({ start: remove.has(ordinal) ? start : end + 1, end: end + 1, text: added });
  }
  return list.inBrackets ? editList(text, list.start + 1, list.rows, remove, inBrackets) : splices;
}

function blockRow(cells: Cells, indent: string, allowsBlocks = true): string {
  const blockIndent = allowsBlocks ? indent : undefined;
  const entries = [...cells].map(([name, value]) => `${yamlScalar(name, {})}: ${yamlScalar(value, { blockIndent })}`);
  return entries.join(`\n${indent}`);
}

function bracedEntries(cells: Cells): Entry[] {
  const style = { inBraces: true };
  return [...cells].map(([name, value]) => [yamlScalar(name, style), yamlScalar(value, style)]);
}

/** Whether a block of text could end here. It would swallow a comment on this line, or an indented one below. */
function endsBlock(text: string, at: number): boolean {
  return matchAt(text, at, /\n+(?: *[^\s#]|#|$)/y) !== '';
}

function indentOf(text: string, at: number): string {
  return ' '.repeat(at - lineStart(text, at));
}
