import { isAscii, isUtf8, transcode } from 'node:buffer';
import { PageLookupError } from '../../errors.js';
import { checkSize } from '../limits.js';

const LONG_CELL = 256;

export interface CsvLine {
  readonly cells: string[];
  readonly line: number;
  /** What ended it: "\n", "\r\n", "\r", or nothing at the end of the file. */
  readonly ending: string;
}

/**
 * Splits UTF-8 into rows and cells. It leaps from quote to quote, which makes it many times as fast as csv-parse on
 * long texts, and each cell is a string of its own that keeps no chunk alive.
 */
export class CsvSplitter {
  private bytes: Buffer = Buffer.alloc(0);
  /** `bytes`, one character each, for searching. */
  private text = '';
  private at = 0;
  private line = 1;
  private readonly bare: RegExp;

  constructor(
    private readonly file: string,
    private readonly delimiter: string,
    /** For each column, whether a long cell need not be decoded. */
    private readonly skimmed: readonly boolean[],
  ) {
    this.bare = new RegExp(`[^\\x${delimiter.charCodeAt(0).toString(16).padStart(2, '0')}\\r\\n]*`, 'y');
  }

  *split(chunks: Iterable<Buffer>): Generator<CsvLine> {
    for (const chunk of chunks) {
      checkSize('row', this.bytes.length - this.at, { file: this.file, line: this.line });
      this.bytes = Buffer.concat([this.bytes.subarray(this.at), chunk]);
      this.text = this.bytes.toString('latin1');
      this.at = 0;
      for (let row = this.row(false); row; row = this.row(false)) yield row;
    }
    for (let row = this.row(true); row; row = this.row(true)) yield row;
  }

  /** The next row, if all of it is at hand. */
  private row(last: boolean): CsvLine | undefined {
    const { text, bytes, line } = this;
    if (this.at >= text.length) return undefined;
    const cells: string[] = [];
    let [end, breaks] = [this.at - 1, 0];
    do {
      const start = end + 1;
      const open = this.afterSpaces(start);
      const close = text[open] === '"' ? this.closingQuote(open) : undefined;
      if (close === -1 && !last) return undefined;
      end = this.bareEnd(close === undefined || close === -1 ? start : close + 1);
      if (end >= text.length - 1 && !last) return undefined;

      if (close !== undefined && close !== -1 && this.afterSpaces(close + 1) === end) {
        const raw = text.slice(open + 1, close);
        breaks += count(raw, '\n') || count(raw, '\r');
        cells.push(this.decode(open + 1, close, cells.length).replaceAll('""', '"'));
        continue;
      }
      // Tab-separated files are often written with no quoting at all.
      if (close !== undefined && this.delimiter !== '\t') throw this.badQuote(close === -1, line + breaks);
      if (close !== undefined) end = this.bareEnd(start);
      cells.push(this.decode(start, end, cells.length));
    } while (text[end] === this.delimiter);

    this.checkText(bytes.subarray(this.at, end));
    const ending = text.startsWith('\r\n', end) ? '\r\n' : (text[end] ?? '');
    this.at = end + ending.length;
    this.line += breaks + 1;
    return { cells, line, ending };
  }

  private decode(start: number, end: number, column: number): string {
    if (end - start < LONG_CELL) return this.bytes.toString('utf8', start, end);
    if (this.skimmed[column]) return '…';
    const cell = this.bytes.subarray(start, end);
    // Three times as fast as toString on text with accents.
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
    while (this.text[at] === ' ') at++;
    return at;
  }

  private bareEnd(start: number): number {
    this.bare.lastIndex = start;
    this.bare.test(this.text);
    return this.bare.lastIndex;
  }

  private closingQuote(open: number): number {
    let at = this.text.indexOf('"', open + 1);
    while (at !== -1 && this.text[at + 1] === '"') at = this.text.indexOf('"', at + 2);
    return at;
  }

  private badQuote(unclosed: boolean, line: number): PageLookupError {
    const cause = unclosed ? 'A quote opens a cell and is never closed.' : 'A cell goes on after its closing quote.';
    const advice = 'Put the whole cell in quotes, and write each quote inside it twice.';
    return new PageLookupError('SEED_INVALID', `${cause} ${advice}`, { file: this.file, line });
  }
}

function count(text: string, character: string): number {
  let found = 0;
  for (let at = text.indexOf(character); at !== -1; at = text.indexOf(character, at + 1)) found++;
  return found;
}
