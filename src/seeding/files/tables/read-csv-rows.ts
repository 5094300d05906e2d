import type { TableName } from '../../../content/writing/keys.js';
import { type CsvLine, csvLines } from './csv-lines.js';
import { findHeader, HEADER_WITHIN_LINES } from './find-header.js';
import type { RawRecord } from './raw-record.js';
import { fromCell } from './spreadsheet-text.js';

const DELIMITERS = [',', ';', '\t', '|'];

export interface CsvHeader {
  readonly delimiter: string;
  readonly line: number;
  /** The names without their quotes, but with any spaces around them. */
  readonly names: readonly string[];
}

/** Streams the rows of a CSV or TSV file. `chunks` gives its bytes in UTF-8, and is called twice. */
export function* readCsvRows(chunks: () => Iterable<Buffer>, file: string, table: TableName): Generator<RawRecord> {
  const [start = ''] = chunks();
  const header = csvHeader(String(start), file, table);
  if (!header) return;
  const names = header.names.map((name) => name.trim());
  const unpad = isPadded(header) ? (cell: string) => cell.replace(/^ +|(?<! ) +$/g, '') : (cell: string) => cell;
  const lines = csvLines(chunks(), file, header.delimiter);
  for (const { cells, line, ending } of withLastEnding(lines)) {
    if (line <= header.line || cells.every((cell) => cell.trim() === '')) continue;
    // Where rows end in "\n", a "\r" in a cell is there on purpose.
    const texts = ending === '\n' ? cells : cells.map((cell) => cell.replace(/\r\n?/g, '\n'));
    yield { names, cells: texts.map((cell) => fromCell(unpad(cell))), line, namesLine: header.line };
  }
}

/** Finds the header, and with it the delimiter, in the start of a file. A blank file has none. */
export function csvHeader(start: string, file: string, table: TableName): CsvHeader | undefined {
  if (/^("?sep=.*)?[\s,;]*$/i.test(start)) return undefined;
  const stated = /^"?sep=([!-~\t])/i.exec(start)?.[1];
  const candidates = start.split(/\r\n?|\n/, HEADER_WITHIN_LINES).flatMap((text, index) =>
    (stated ? [stated] : DELIMITERS).map((delimiter) => ({
      delimiter,
      line: index + 1,
      names: text.split(delimiter).map((name) => name.replace(/^(\s*)"(.*)"(\s*)$/, '$1$2$3')),
    })),
  );
  return findHeader(candidates, file, table);
}

/** Spaces around a cell are part of its text, unless the header has such spaces too. */
export function isPadded({ names }: CsvHeader): boolean {
  return names.some((name) => name.trim() !== '' && name.trim() !== name);
}

/** Gives a last row that has no line end the same one as the row before it. */
function* withLastEnding(lines: Iterable<CsvLine>): Generator<CsvLine> {
  let ending = '\n';
  for (const line of lines) {
    ending = line.ending || ending;
    yield line.ending ? line : { ...line, ending };
  }
}
