import { isUtf8 } from 'node:buffer';
import { CsvError, type Options, parse } from 'csv-parse/sync';
import { PageLookupError } from '../../../errors.js';
import { checkCells, checkSize } from '../../limits.js';

export interface CsvLine {
  readonly cells: string[];
  readonly line: number;
  /** The line end: "\n", "\r\n", "\r", or nothing at the end of the file. */
  readonly ending: string;
}

/** A row's cells, and the bytes that they were read from. */
type Parsed = readonly [cells: string[], raw: Buffer];

const UNCLOSED = 'CSV_QUOTE_NOT_CLOSED';

/** Splits UTF-8 into rows and cells with csv-parse, a chunk at a time. The delimiter is one ASCII character. */
export function* csvLines(chunks: Iterable<Buffer>, file: string, delimiter: string): Generator<CsvLine> {
  let [rest, line]: [Buffer, number] = [Buffer.alloc(0), 1];
  function* take(isLast: boolean): Generator<CsvLine> {
    // A chunk may end inside a row, or between "\r" and "\n".
    const end = isLast ? rest.length : Math.max(rest.lastIndexOf('\n'), rest.subarray(0, -1).lastIndexOf('\r')) + 1;
    try {
      for (const [cells, raw] of wholeRows(rest.subarray(0, end), delimiter, isLast)) {
        checkRow(cells, raw, { file, line });
        yield { cells, line, ending: /\r?\n$|\r$/.exec(raw.subarray(-2).toString('latin1'))?.[0] ?? '' };
        line += count(raw, '\n') || count(raw, '\r');
        rest = rest.subarray(raw.length);
      }
    } catch (error) {
      throw error instanceof CsvError ? badQuote(error, file, line) : error;
    }
  }

  for (const chunk of chunks) {
    checkSize('row', rest.length, { file, line });
    rest = Buffer.concat([rest, chunk]);
    yield* take(false);
  }
  yield* take(true);
}

/** The rows that end within these bytes. A row that breaks the rules of quoting is read again, more leniently. */
function* wholeRows(bytes: Buffer, delimiter: string, isLast: boolean): Generator<Parsed> {
  for (let rest = bytes; rest.length > 0; ) {
    let { rows, error } = parseRows(rest, { delimiter });
    const isCutOff = (): boolean => error?.code === UNCLOSED && !isLast;
    if (rows.length === 0 && !isCutOff()) ({ rows, error } = parseRows(rest, paddedQuotes(rest, delimiter)));
    // Tab-separated files are often written with no quoting at all.
    if (rows.length === 0 && !isCutOff() && delimiter === '\t') {
      ({ rows, error } = parseRows(rest, { delimiter, quote: false, to: 1 }));
    }
    if (rows.length === 0 && isCutOff()) return;
    if (rows.length === 0) throw error;
    for (const row of rows) {
      yield row;
      rest = rest.subarray(row[1].length);
    }
  }
}

/** Options for one row that has spaces around its quotes, or a quote inside a cell. An unquoted cell keeps its spaces. */
function paddedQuotes(bytes: Buffer, delimiter: string): Options {
  let start = 0;
  const cast: Options['cast'] = (value, { quoting, bytes: end }) => {
    const cell = quoting ? value : bytes.toString('utf8', start, end);
    start = end + 1;
    return cell;
  };
  return { delimiter, trim: true, relax_quotes: true, to: 1, cast };
}

/** The rows up to the first error, and that error. */
function parseRows(bytes: Buffer, options: Options): { rows: Parsed[]; error?: CsvError } {
  const rows: Parsed[] = [];
  let start = 0;
  const on_record: Options['on_record'] = (cells, { bytes: end }) => {
    rows.push([cells, bytes.subarray(start, end)]);
    start = end;
    return null;
  };
  try {
    parse(bytes, { record_delimiter: ['\r\n', '\n', '\r'], relax_column_count: true, on_record, ...options });
    return { rows };
  } catch (error) {
    if (error instanceof CsvError) return { rows, error };
    throw error;
  }
}

function checkRow(cells: readonly string[], raw: Buffer, { file, line }: { file: string; line: number }): void {
  checkCells(cells.length, file, line);
  checkSize('row', raw.length, { file, line });
  if (isUtf8(raw) && !raw.includes(0)) return;
  const cause = isUtf8(raw) ? 'This row holds a NUL character' : 'The file starts as UTF-8, but this row is not';
  throw new PageLookupError('FILE_ENCODING', `${cause}. Save it as text in UTF-8.`, { file, line });
}

function badQuote(cause: CsvError, file: string, line: number): PageLookupError {
  const fault =
    cause.code === UNCLOSED ? 'A quote opens a cell and is never closed.' : 'A cell goes on after its closing quote.';
  const advice = 'Put the whole cell in quotes, and write each quote inside it twice.';
  return new PageLookupError('SEED_INVALID', `${fault} ${advice}`, { file, line, cause });
}

function count(bytes: Buffer, character: string): number {
  let found = 0;
  for (let at = bytes.indexOf(character); at !== -1; at = bytes.indexOf(character, at + 1)) found++;
  return found;
}
