import { type DayOrder, dayOrderOf } from '../../content/dates/read-date.js';
import type { Row } from '../../db/tables.js';
import type { Place } from '../../errors.js';
import { longRecords } from '../files/tables/language-columns.js';
import { type RawRecord, sameNames } from '../files/tables/raw-record.js';
import type { TableFile } from '../files/tables/table-files.js';
import type { Findings } from '../findings.js';
import { FORMS, knownColumn, standardColumn } from '../table-forms.js';
import type { Columns } from './cells/columns.js';
import { readCell, Unreadable, unreadableMessage } from './cells/read-cell.js';
import type { SeedRow } from './seed-row.js';
import { SharedTexts } from './shared-texts.js';
import { ValueColumnCheck } from './value-column-check.js';

/** `index` counts the rows that one file gives, from 0. A line with a column for each language gives several. */
export type TableRow = SeedRow & { readonly index: number };

/** The rows of a table's file, under the table's column names and with typed values. */
export function* tableRows(source: TableFile, columns: Columns, faults: Findings): Generator<TableRow> {
  const { table, file } = source;
  const { defaults } = FORMS[table];
  const order = table === 'structure' ? dayOrder(source) : undefined;
  const texts = table === 'structure' ? new SharedTexts() : undefined;
  let names: readonly string[] = [];
  let header: (string | undefined)[] = [];
  let count = 0;
  const valueCheck = new ValueColumnCheck(table, file);

  for (const record of longRecords(valueCheck.watch(source.records()), file, table)) {
    const { cells, line, lines } = record;
    if (!sameNames(record.names, names)) header = headerOf(source, record, columns, faults);
    names = record.names;
    if (cells.some((cell, index) => !names[index] && cell?.trim())) {
      faults.add(
        { file, line },
        'This row has a cell under no column name. If a text holds the separator, put it in quotes.',
      );
    }

    // With `{ ...defaults }`, V8 would give each row a hidden class of its own, which doubles the time of a large seed.
    const row: Row = Object.assign({}, defaults);
    const places: Record<string, Place> | undefined = lines && {};
    for (const [index, column] of header.entries()) {
      if (column === undefined) continue;
      const text = cells[index] ?? null;
      const value = readCell(table, column, text, order);
      if (places && lines?.[index] !== line) places[column] = { file, line: lines?.[index] };
      if (value instanceof Unreadable)
        faults.add(places?.[column] ?? { file, line }, unreadableMessage(column, text, value));
      // An empty priority hides the page, so it does not get the default.
      else row[column] = value ?? (column === 'priority' ? null : (defaults[column] ?? null));
    }
    texts?.share(row);
    yield { row, file, line, places, index: count++ };
  }
  valueCheck.report(faults);
}

function headerOf(
  { table, file }: TableFile,
  record: RawRecord,
  columns: Columns,
  faults: Findings,
): (string | undefined)[] {
  const seen = new Set<string>();
  return record.names.map((name, index) => {
    if (name === '') return undefined;
    const place = { file, line: record.lines?.[index] ?? record.namesLine };
    const column =
      standardColumn(table, name, record.names) ?? columns.custom(table, name, place, FORMS[table].columns);
    if (column && seen.has(column)) faults.add(place, `The column "${column}" is given twice.`);
    if (column) seen.add(column);
    return column;
  });
}

function dayOrder(source: TableFile): DayOrder | undefined {
  return dayOrderOf(
    (function* dates() {
      let [known, at]: [readonly string[], number] = [[], -1];
      for (const { names, cells } of source.records()) {
        if (!sameNames(names, known))
          [known, at] = [names, names.findIndex((name) => knownColumn('structure', name) === 'lastmod')];
        yield cells[at] ?? '';
      }
    })(),
  );
}
