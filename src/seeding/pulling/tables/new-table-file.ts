import type { TableName } from '../../../content/writing/keys.js';
import type { Row } from '../../../db/tables.js';
import { csvHeader } from '../../files/tables/read-csv-rows.js';
import { readTableText, type TextFormat } from '../../files/tables/read-table-text.js';
import type { TableFile } from '../../files/tables/table-files.js';
import { editTableText, headerFor } from './edit-table-text.js';

/** A file for a table that has none. It has the format, delimiter, line ends and Unicode form of `like`, or is YAML. */
export function newTableFile(
  table: TableName,
  rows: readonly Readonly<Row>[],
  like: TableFile | undefined,
): { file: string; bytes: Buffer } {
  const filled = (file: string, format: TextFormat, text: string): string =>
    editTableText({ file, table, format, text, records: [] }, { change: new Map(), remove: new Set(), add: rows }).text;
  if (!like || like.format === 'xlsx' || like.format === 'unknown') {
    const file = `seeds/${table}.yaml`;
    return { file, bytes: Buffer.from(filled(file, 'yaml', '[]\n')) };
  }

  const { format, source } = like;
  const file = `seeds/${table}${like.file.slice(like.file.lastIndexOf('.')).toLowerCase()}`;
  // The rows are read first, because their languages choose the code page.
  Array.from(readTableText(source, like.table, format));
  const model = source.exactText();
  const end = /\r\n?|\n/.exec(model)?.[0] ?? '\n';
  const header = format === 'csv' ? csvHeader(model, like.file, like.table) : undefined;
  const delimiter = header?.delimiter ?? (file.endsWith('.tsv') ? '\t' : ',');
  const text =
    format === 'csv'
      ? filled(file, format, headerFor(table, rows).join(delimiter) + end)
      : filled(file, format, '[]\n').replaceAll('\n', end);
  // A code page holds few languages, so UTF-8 takes its place. Excel recognises that only by a byte-order mark.
  return {
    file,
    bytes: source.codePage ? Buffer.from(format === 'csv' ? `\ufeff${text}` : text) : source.encoded(text),
  };
}
