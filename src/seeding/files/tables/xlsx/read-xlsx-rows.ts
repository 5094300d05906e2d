import { zipSync } from 'fflate';
import { readSheet } from 'read-excel-file/node';
import { isScheduleColumn } from '../../../../content/scheduling/schedule-columns.js';
import type { TableName } from '../../../../content/writing/keys.js';
import { messageOf, PageLookupError } from '../../../../errors.js';
import { knownColumn } from '../../../table-forms.js';
import { findHeader, HEADER_WITHIN_LINES } from '../find-header.js';
import type { RawRecord } from '../raw-record.js';
import { fromCell } from '../spreadsheet-text.js';
import { listSheets, type SheetLayout, sheetLayout } from './sheet-layout.js';
import { showCell } from './show-cell.js';
import { unpackWorkbook } from './unpack-workbook.js';

/** These columns take a cell's exact value, whichever way the sheet rounds or spells it. */
const EXACT = new Set<string | undefined>(['internalId', 'rank', 'priority', 'lastmod', 'draft', 'to']);

export interface SheetRows {
  /** This is undefined if the sheet is blank. */
  readonly records?: RawRecord[] | undefined;
  readonly warning?: string | undefined;
}

/** Reads the sheet that is named after the table, or else the first visible one. A row's number serves as its line. */
export async function readXlsxRows(bytes: Buffer, file: string, table: TableName): Promise<SheetRows> {
  if (bytes.length === 0) return {};
  try {
    const parts = unpackWorkbook(bytes, file);
    const sheets = listSheets(parts);
    const named = sheets.find(({ name }) => name.trim().toLowerCase() === table);
    const visible = sheets.filter(({ isHidden }) => !isHidden);
    const sheet = named ?? visible[0];
    if (!sheet) throw new Error('no sheet was found in it');
    const layout = sheetLayout(parts, sheet, file);
    // read-excel-file has no size limits of its own, so it gets only the parts whose size we have checked.
    const measured = Buffer.from(zipSync(Object.fromEntries(parts), { level: 0 }));
    const grid = await readSheet(measured, sheet.name, { trim: false });
    const choice = `Only the sheet "${sheet.name}" is read. To choose a sheet, name it "${table}".`;
    const warning = !named && visible.length > 1 ? choice : undefined;
    if (!warning && grid.every((row) => row.every((value) => showCell(value).trim() === ''))) return {};
    const top = grid.slice(0, HEADER_WITHIN_LINES).map((row) => row.map((value) => showCell(value).trim()));
    const header = findHeader(
      top.map((names, index) => ({ names, line: index + 1 })),
      file,
      table,
      warning,
    );
    return { records: recordsOf(grid, header, layout, file, table), warning };
  } catch (cause) {
    if (cause instanceof PageLookupError) throw cause;
    const advice = 'Open it in a spreadsheet, and save it as .xlsx without a password, or as CSV.';
    throw new PageLookupError('SEED_INVALID', `This workbook cannot be read: ${messageOf(cause)}. ${advice}`, {
      file,
      cause,
    });
  }
}

function recordsOf(
  grid: unknown[][],
  { names, line: namesLine }: Pick<RawRecord, 'names' | 'line'>,
  layout: SheetLayout,
  file: string,
  table: TableName,
): RawRecord[] {
  for (const cell of layout.failed) {
    const [line = 0, column = 0] = cell.split(' ').map(Number);
    if (line <= namesLine || !names[column - 1]) continue;
    const message = `The cell under "${names[column - 1]}" shows an error, or has a formula that was never calculated.`;
    throw new PageLookupError('SEED_INVALID', `${message} Correct it in a spreadsheet, and save.`, { file, line });
  }

  const isExact = names.map((name) => EXACT.has(knownColumn(table, name)) || isScheduleColumn(name));
  const texts = grid.map((row, index) =>
    row.map((value, at) => showCell(value, isExact[at] ? '' : layout.formats.get(`${index + 1} ${at + 1}`))),
  );
  const records = texts
    .map((cells, index) => ({ names, cells, line: index + 1, namesLine }))
    .filter(({ cells, line }) => line > namesLine && cells.some((cell) => cell.trim() !== ''));
  // A cell that is merged over several rows is shown in each of them.
  for (const { column, top, bottom } of layout.merged) {
    const text = top > namesLine && texts[top - 1]?.[column - 1];
    if (text) for (const row of texts.slice(top, bottom)) row[column - 1] = text;
  }
  return records.map((record) => ({
    ...record,
    cells: record.cells.map((cell) => fromCell(cell.replace(/\r\n?/g, '\n'))),
  }));
}
