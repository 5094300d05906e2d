import { PageLookupError, type Place } from '../errors.js';

const MB = 2 ** 20;

/** In bytes. CSV is streamed; of the other formats the whole text is held. */
export const MAX_BYTES = { page: 16 * MB, row: 16 * MB, yaml: 16 * MB, json: 128 * MB, csv: 4096 * MB } as const;
export const MAX_YAML_DEPTH = 10;
export const MAX_YAML_ALIASES = 100;
/** Of what is parsed in one go, at some hundred bytes each: a few rows, front matter, or a list in brackets. */
export const MAX_YAML_TOKENS = 500_000;
/** Of one table. MariaDB can make few more. */
export const MAX_COLUMNS = 300;
/** A spreadsheet may pad each row to its full width. */
const MAX_CELLS = 16_384;

const ADVICE: Readonly<Record<keyof typeof MAX_BYTES, [what: string, advice: string]>> = {
  page: ['A page file', 'Split the page.'],
  row: ['A row', 'Is a closing quote missing?'],
  yaml: ['A YAML file', 'Use CSV for a table of this size.'],
  json: ['A JSON file', 'Use CSV for a table of this size.'],
  csv: ['A CSV or TSV file', 'Load a table of this size with SQL.'],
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
