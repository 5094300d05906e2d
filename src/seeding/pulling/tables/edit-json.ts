import type { RawRecord } from '../../files/tables/raw-record.js';
import { locateJsonRows } from '../../files/tables/read-json-rows.js';
import { applySplices, type Splice } from '../splice.js';
import { appendEntries, bracedRow, type Entry, editList } from './brackets.js';
import type { Cells, RecordEdits } from './table-edits.js';

export function editJson(text: string, file: string, records: readonly RawRecord[], edits: RecordEdits): string {
  const { rows, inside } = locateJsonRows(text, file);
  if (inside === undefined) return editJson(`${text.trimEnd()}\n[]\n`.trimStart(), file, records, edits);

  const splices: Splice[] = [];
  for (const [ordinal, row] of rows.entries()) {
    const fresh: Cells = new Map();
    for (const [name, value] of edits.change.get(ordinal) ?? []) {
      const cell = row.cells[records[ordinal]?.names.indexOf(name) ?? -1];
      const staysQuoted = cell && value !== null && text[cell.start] === '"';
      if (cell) splices.push({ ...cell, text: JSON.stringify(staysQuoted ? String(value) : value) });
      else fresh.set(name, value);
    }
    if (fresh.size > 0) splices.push(appendEntries(text, row, entriesOf(fresh)));
  }
  const added = new Map<number, string[]>();
  for (const [after, list] of edits.add) {
    added.set(
      after,
      list.map((cells) => bracedRow(text, rows[after] ?? rows[0], entriesOf(cells))),
    );
  }
  return applySplices(text, [...splices, ...editList(text, inside, new Map(rows.entries()), edits.remove, added)]);
}

function entriesOf(cells: Cells): Entry[] {
  return [...cells].map(([name, value]) => [JSON.stringify(name), JSON.stringify(value)]);
}
