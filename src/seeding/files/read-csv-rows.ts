import { PageLookupError } from '../../errors.js';
import { type CsvLine, CsvSplitter } from './csv-splitter.js';
import type { RawRecord } from './raw-record.js';
import type { SeedFile } from './seed-file.js';
import { fromCell } from './spreadsheet-text.js';

const DELIMITERS = [',', ';', '\t', '|'];
const HEADER_WITHIN_LINES = 20;

/** Tells a table's header from a title above it. */
export interface HeaderTest {
  knows(name: string): boolean;
  readonly example: string;
}

interface Header {
  readonly delimiter: string;
  readonly line: number;
  readonly names: string[];
}

/** Streams the rows of a CSV or TSV file. Its header tells the delimiter, the line ends and any padding. */
export function* readCsvRows(source: SeedFile, test: HeaderTest, skim: boolean): Generator<RawRecord> {
  const header = findHeader(source, test);
  if (!header) return;
  const names = header.names.map((name) => name.trim());
  const unpad = unpadder(header.names);
  const skimmed = names.map((name) => skim && /^(body|value)$/i.test(name));
  const lines = new CsvSplitter(source.name, header.delimiter, skimmed).split(source.chunks());
  for (const { cells, line, ending } of withLastEnding(lines)) {
    if (line <= header.line || cells.every((cell) => cell.trim() === '')) continue;
    // Where rows end in "\n", a "\r" in a cell is there on purpose.
    const texts = ending === '\n' ? cells : cells.map((cell) => cell.replace(/\r\n?/g, '\n'));
    yield { names, cells: texts.map((cell) => fromCell(unpad(cell))), line, namesLine: header.line };
  }
}

/** The line near the top, and the delimiter, that give the most known columns. None for a file with no text. */
function findHeader(source: SeedFile, test: HeaderTest): Header | undefined {
  const [start = ''] = source.chunks();
  const top = String(start).split(/\r\n?|\n/, HEADER_WITHIN_LINES);
  const stated = /^"?sep=([!-~\t])/i.exec(top[0] ?? '')?.[1];
  if (top.slice(stated ? 1 : 0).every((text) => /^[\s,;]*$/.test(text))) return undefined;

  let best: (Header & { known: number }) | undefined;
  for (const [index, text] of top.entries()) {
    for (const delimiter of stated ? [stated] : DELIMITERS) {
      const names = text.split(delimiter).map((name) => name.replace(/^(\s*)"(.*)"(\s*)$/, '$1$2$3'));
      const known = names.filter(test.knows).length;
      if (known > (best?.known ?? 0)) best = { delimiter, line: index + 1, names, known };
    }
  }
  if (best) return best;
  const message = `There is no header. The first row must name the columns, such as: ${test.example}`;
  throw new PageLookupError('SEED_INVALID', message, { file: source.name, line: 1 });
}

/** Spaces around a cell are part of its text, unless the header has them too. */
function unpadder(names: readonly string[]): (cell: string) => string {
  const padded = names.some((name) => name.trim() !== '' && name.trim() !== name);
  return padded ? (cell) => cell.replace(/^ +|(?<! ) +$/g, '') : (cell) => cell;
}

/** The last row may lack its line end, and counts as ending like the one before. */
function* withLastEnding(lines: Iterable<CsvLine>): Generator<CsvLine> {
  let ending = '\n';
  for (const line of lines) {
    ending = line.ending || ending;
    yield line.ending ? line : { ...line, ending };
  }
}
