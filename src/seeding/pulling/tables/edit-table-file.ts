import type { Row } from '../../../db/tables.js';
import { PageLookupError } from '../../../errors.js';
import { longRecords } from '../../files/tables/language-columns.js';
import type { RawRecord } from '../../files/tables/raw-record.js';
import { readTableText } from '../../files/tables/read-table-text.js';
import type { TableFile } from '../../files/tables/table-files.js';
import { editTableText } from './edit-table-text.js';
import type { RecordDraft } from './record-draft.js';
import type { TableEdits } from './table-edits.js';

/**
 * The bytes of a table's file with these edits made and its other lines as they are. Nothing is written. If the file
 * cannot be edited safely, the error lists the changes to make by hand.
 */
export async function editTableFile(given: TableFile, edits: TableEdits): Promise<Buffer> {
  const { file, table, format, source } = given;
  if (edits.change.size + edits.remove.size + edits.add.length === 0) return source.bytes(source.size);
  if (format === 'xlsx' || format === 'unknown') throw byHand(given, edits, 'A workbook cannot be written to.');

  const records = [...readTableText(source, table, format)];
  const before = format === 'csv' ? source.exactText() : source.text();
  const { text, wanted } = editTableText({ file, table, format, text: before, records }, edits);
  const bytes = format === 'csv' ? source.encoded(text) : source.rewritten(text);

  const advice = source.codePage ? ' It may help to save it as UTF-8.' : '';
  const unsafe = `The way this file is written does not let it hold these changes exactly.${advice}`;
  let read: RawRecord[];
  try {
    read = [...readTableText(source.withBytes(bytes), table, format)];
  } catch (cause) {
    throw byHand(given, edits, unsafe, cause);
  }
  if (read.length !== wanted.length || !read.every((record, at) => readsAs(record, wanted[at])))
    throw byHand(given, edits, unsafe);
  return bytes;
}

function readsAs({ names, cells }: RawRecord, wanted: RecordDraft | undefined): boolean {
  const all = [...names, ...(wanted?.record.names ?? []), ...(wanted?.changed.keys() ?? [])];
  return all.every((name) => (cells[names.indexOf(name)] ?? null) === wanted?.cell(name));
}

function byHand(
  { file, table, records }: TableFile,
  edits: TableEdits,
  reason: string,
  cause?: unknown,
): PageLookupError {
  const steps = [...longRecords(records(), file, table)].flatMap(({ line, language }, index) => {
    if (edits.remove.has(index)) return `row ${line}: ${language ? `empty the cell under "${language}"` : 'delete it'}`;
    const cells = edits.change.get(index);
    return cells ? `row ${line}: set ${listed(cells, language)}` : [];
  });
  const lines = [...steps, ...edits.add.map((row) => `add a row: set ${listed(row)}`)].map((step) => `\n  ${step}`);
  return new PageLookupError('SEED_CONFLICT', `${reason} Make these changes by hand:${lines.join('')}`, {
    file,
    cause,
  });
}

function listed(cells: Readonly<Row>, valueColumn = 'value'): string {
  const shown = Object.entries(cells).map(
    ([column, value]) =>
      `${column === 'value' ? valueColumn : column} to ${value === null ? 'nothing' : JSON.stringify(value)}`,
  );
  return shown.join(', ');
}
