import type { TableName } from '../../../content/writing/keys.js';
import type { RawRecord } from '../../files/tables/raw-record.js';
import { csvHeader } from '../../files/tables/read-csv-rows.js';
import type { TextFormat } from '../../files/tables/read-table-text.js';
import { FORMS } from '../../table-forms.js';
import { editCsv } from './edit-csv.js';
import { editJson } from './edit-json.js';
import { editYaml } from './edit-yaml.js';
import { keepMeaning } from './keep-meaning.js';
import type { RecordDraft } from './record-draft.js';
import { statedCells, TableDraft } from './table-draft.js';
import type { TableEdits } from './table-edits.js';

export interface TableText {
  readonly file: string;
  readonly table: TableName;
  readonly format: TextFormat;
  /** CSV has its own line ends here. In the other formats, each line ends in "\n". */
  readonly text: string;
  readonly records: readonly RawRecord[];
}

/** Gives the edited text, and the records that it should read as. */
export function editTableText(given: TableText, edits: TableEdits): { text: string; wanted: RecordDraft[] } {
  const { file, table, format, text, records } = given;
  const header = format === 'csv' ? csvHeader(text, file, table) : undefined;
  if (format === 'csv' && !header) {
    const names = headerFor(table, edits.add).join(/\.tsv$/i.test(file) ? '\t' : ',');
    return editTableText({ ...given, text: `${names}\n` }, edits);
  }
  const draft = new TableDraft(
    table,
    file,
    records,
    header?.names.map((name) => name.trim()),
  );
  draft.apply(edits);
  keepMeaning(draft, table, file, header !== undefined);
  const [recordEdits, wanted] = [draft.recordEdits(), draft.result()];
  if (header) return { text: editCsv(text, header, recordEdits), wanted };
  return {
    text: format === 'json' ? editJson(text, file, records, recordEdits) : editYaml(text, records, recordEdits),
    wanted,
  };
}

/** The header of a new CSV file: the columns that these rows fill. */
export function headerFor(table: TableName, rows: TableEdits['add']): string[] {
  const { columns } = FORMS[table];
  const used = new Set(rows.flatMap((row) => Object.keys(statedCells(table, row))));
  const standard = columns.filter((column) => rows.length === 0 || column === 'value' || used.has(column));
  return [...new Set([...standard, ...used])];
}
