import type { TableName } from '../../../content/writing/keys.js';
import { checkSize } from '../../limits.js';
import { knownColumn } from '../../table-forms.js';
import type { Sample } from '../encoding/choose-code-page.js';
import { readYamlRows } from '../read-yaml.js';
import type { SeedFile } from '../seed-file.js';
import { longRecords } from './language-columns.js';
import type { RawRecord } from './raw-record.js';
import { readCsvRows } from './read-csv-rows.js';
import { readJsonRows } from './read-json-rows.js';

/** TSV counts as CSV, because the header shows the delimiter. */
export type TextFormat = 'csv' | 'json' | 'yaml';

/** The records of a table's text file. If the file is not in Unicode, the languages of its rows choose the code page. */
export function readTableText(source: SeedFile, table: TableName, format: TextFormat): Iterable<RawRecord> {
  const { name: file } = source;
  checkSize(format, source.size, { file });
  const languages = (): Iterable<Sample> => samples(readTableText(source.undecoded(), table, format), file, table);
  if (format === 'csv') return readCsvRows(() => source.chunks(languages), file, table);
  return (format === 'json' ? readJsonRows : readYamlRows)(source.text(languages), file);
}

function* samples(records: Iterable<RawRecord>, file: string, table: TableName): Generator<Sample> {
  for (const { names, cells } of longRecords(records, file, table)) {
    const cell = (column: string): string | undefined =>
      cells[names.findIndex((name) => knownColumn(table, name) === column)]?.trim();
    // A redirect is in the language that its target starts with.
    const lang = cell('lang') ?? /^\/?([a-z][\w-]*)(\/|$)/i.exec(cell('to') ?? '')?.[1] ?? '';
    yield { lang, raw: cells.join('') };
  }
}
