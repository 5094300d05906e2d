import { isAscii, isUtf8, transcode } from 'node:buffer';
import { PageLookupError } from '../../../errors.js';
import { checkCells, checkSize } from '../../limits.js';

const LONG_CELL = 256;
/** In a cell up to this length, a loop finds the end sooner than `indexOf` does. */
const SHORT_CELL = 32;
const [TAB, LF, CR, SPACE, QUOTE] = [0x09, 0x0a, 0x0d, 0x20, 0x22];

export interface CsvLine {
  readonly cells: string[];
  readonly line: number;
  /** The line end: "\n", "\r\n", "\r", or nothing at the end of the file. */
  readonly ending: string;
}

/**
 * Splits UTF-8 into rows and cells. Each cell is a string of its own, so it keeps no chunk of the file in memory.
 * It is written by hand because csv-parse cannot both allow spaces before a quote and keep those of an unquoted cell.
 */
export class CsvSplitter {
  private bytes: Buffer = Buffer.alloc(0);
  private at = 0;
  private line = 1;
  private readonly delimiter: number;

  constructor(
    private readonly file: string,
    /** The delimiter must be one ASCII character. */
    delimiter: string,
    /** Tells for each column whether a long cell may be left undecoded. */
    private readonly skimmed: readonly boolean[],
  ) {
    this.delimiter = delimiter.charCodeAt(0);
  }

  *split(chunks: Iterable<Buffer>): Generator<CsvLine> {
    for (const chunk of chunks) {
      checkSize('row', this.bytes.length - this.at, { file: this.file, line: this.line });
      this.bytes = Buffer.concat([this.bytes.subarray(this.at), chunk]);
      this.at = 0;
      for (let row = this.row(false); row; row = this.row(false)) yield row;
    }
    for (let row = this.row(true); row; row = this.row(true)) yield row;
  }

  /** Reads the next row, unless its end is in a chunk that is still to come. */
  private row(last: boolean): CsvLine | undefined {
    const { bytes, line } = this;
    if (this.at >= bytes.length) return undefined;
    const cells: string[] = [];
    let [end, breaks] = [this.at - 1, 0];
    do {
      checkCells(cells.length + 1, this.file, line);
      const start = end + 1;
      const open = this.afterSpaces(start);
      const close = bytes[open] === QUOTE ? this.closingQuote(open) : undefined;
      if (close === -1 && !last) return undefined;
      end = this.bareEnd(close === undefined || close === -1 ? start : close + 1);
      if (end >= bytes.length - 1 && !last) return undefined;

      if (close !== undefined && close !== -1 && this.afterSpaces(close + 1) === end) {
        const raw = bytes.subarray(open + 1, close);
        breaks += count(raw, LF) || count(raw, CR);
        cells.push(this.decode(open + 1, close, cells.length).replaceAll('""', '"'));
        continue;
      }
      // Tab-separated files are often written with no quoting at all.
      if (close !== undefined && this.delimiter !== TAB) throw this.badQuote(close === -1, line + breaks);
      if (close !== undefined) end = this.bareEnd(start);
      cells.push(this.decode(start, end, cells.length));
    } while (bytes[end] === this.delimiter);

    checkSize('row', end - this.at, { file: this.file, line });
    this.checkText(bytes.subarray(this.at, end));
    const ending = endingAt(bytes, end);
    this.at = end + ending.length;
    this.line += breaks + 1;
    return { cells, line, ending };
  }

  private decode(start: number, end: number, column: number): string {
    if (end - start < LONG_CELL) return this.bytes.toString('utf8', start, end);
    if (this.skimmed[column]) return '…';
    const cell = this.bytes.subarray(start, end);
    // On text with accents, `transcode` is three times as fast as `toString`.
    return isAscii(cell) || !isUtf8(cell)
      ? cell.toString('latin1')
      : transcode(cell, 'utf8', 'utf16le').toString('utf16le');
  }

  private checkText(row: Buffer): void {
    if (isUtf8(row) && !row.includes(0)) return;
    const cause = isUtf8(row) ? 'This row holds a NUL character' : 'The file starts as UTF-8, but this row is not';
    throw new PageLookupError('FILE_ENCODING', `${cause}. Save it as text in UTF-8.`, {
      file: this.file,
      line: this.line,
    });
  }

  private afterSpaces(start: number): number {
    let at = start;
    while (this.bytes[at] === SPACE) at++;
    return at;
  }

  private bareEnd(start: number): number {
    const { bytes, delimiter } = this;
    for (let at = start; at < start + SHORT_CELL; at++) {
      const byte = bytes[at];
      if (byte === undefined || byte === delimiter || byte === LF || byte === CR) return at;
    }
    let cell = bytes.subarray(start);
    for (const stop of [delimiter, LF, CR]) {
      const at = cell.indexOf(stop);
      if (at !== -1) cell = cell.subarray(0, at);
    }
    return start + cell.length;
  }

  private closingQuote(open: number): number {
    let at = this.bytes.indexOf(QUOTE, open + 1);
    while (at !== -1 && this.bytes[at + 1] === QUOTE) at = this.bytes.indexOf(QUOTE, at + 2);
    return at;
  }

  private badQuote(unclosed: boolean, line: number): PageLookupError {
    const cause = unclosed ? 'A quote opens a cell and is never closed.' : 'A cell goes on after its closing quote.';
    const advice = 'Put the whole cell in quotes, and write each quote inside it twice.';
    return new PageLookupError('SEED_INVALID', `${cause} ${advice}`, { file: this.file, line });
  }
}

function endingAt(bytes: Buffer, at: number): string {
  if (bytes[at] === CR) return bytes[at + 1] === LF ? '\r\n' : '\r';
  return bytes[at] === LF ? '\n' : '';
}

function count(bytes: Buffer, byte: number): number {
  let found = 0;
  for (let at = bytes.indexOf(byte); at !== -1; at = bytes.indexOf(byte, at + 1)) found++;
  return found;
}
