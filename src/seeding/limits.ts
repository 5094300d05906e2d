import { PageLookupError, type Place } from '../errors.js';

const MB = 2 ** 20;

/** CSV may be the largest because it is streamed. A file in any other format is held in memory. */
export const MAX_BYTES = {
  page: 16 * MB,
  row: 16 * MB,
  yaml: 16 * MB,
  json: 128 * MB,
  csv: 4096 * MB,
  xlsx: 16 * MB,
  unpacked: 64 * MB,
} as const;
export const MAX_YAML_DEPTH = 10;
export const MAX_YAML_ALIASES = 100;
/** Limits what is parsed at once: a few rows, front matter, or a list in brackets. A token takes some hundred bytes. */
export const MAX_YAML_TOKENS = 500_000;
/** Limits the columns of one table. MariaDB cannot make many more. */
export const MAX_COLUMNS = 300;
/** Limits a sheet's rows times its columns, because the empty cells between the filled ones take memory too. */
export const MAX_SHEET_CELLS = 5_000_000;
/** Limits the cells of one row. This is the full width of a sheet, to which a spreadsheet may pad each row. */
const MAX_CELLS = 16_384;

const ADVICE: Readonly<Record<keyof typeof MAX_BYTES, [what: string, advice: string]>> = {
  page: ['A page file', 'Split the page.'],
  row: ['A row', 'Is a closing quote missing?'],
  yaml: ['A YAML file', 'Use CSV for a table of this size.'],
  json: ['A JSON file', 'Use CSV for a table of this size.'],
  csv: ['A CSV or TSV file', 'Load a table of this size with SQL.'],
  xlsx: ['An .xlsx file', 'Use CSV for a table of this size.'],
  unpacked: ['The unpacked content of an .xlsx file', 'Use CSV for a table of this size.'],
};

export function checkSize(kind: keyof typeof MAX_BYTES, bytes: number, place: Place): void {
  if (bytes <= MAX_BYTES[kind]) return;
  const [what, advice] = ADVICE[kind];
  throw new PageLookupError('LIMIT_EXCEEDED', `${what} is limited to ${MAX_BYTES[kind] / MB} MB. ${advice}`, place);
}

export function checkCells(count: number, file: string, line: number): void {
  if (count <= MAX_CELLS) return;
  const message = `A row is limited to ${MAX_CELLS} cells. Is the end of a row missing?`;
  throw new PageLookupError('LIMIT_EXCEEDED', message, { file, line });
}
