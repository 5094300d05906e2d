import { PageLookupError } from '../../../errors.js';
import { checkCells } from '../../limits.js';
import type { CellSpan, RawRecord, RowSpan } from './raw-record.js';

// These patterns do not repeat a group for each comment or escape, which would overflow the stack on millions of them.
const SPACE = /\s+|\/\/.*|\/\*[\s\S]*?\*\//y;
const TOKEN = /"[^\n]*?(?<!\\)(?:\\\\)*"|[\w.+-]+|[\s\S]|$/y;
const LITERAL = /^(true|false|-?\d+(\.\d+)?(e[+-]?\d+)?)$/i;

/** Reads a list of flat objects, and allows comments and trailing commas. */
export function* readJsonRows(text: string, file: string): Generator<RawRecord> {
  for (const { record } of new JsonText(text, file).rows()) yield record;
}

/**
 * Finds where each row is in the text, and where the list's content starts. `inside` is undefined if there is no list.
 */
export function locateJsonRows(text: string, file: string): { rows: RowSpan[]; inside: number | undefined } {
  const json = new JsonText(text, file);
  const inside = json.token === '[' ? json.start + 1 : undefined;
  return { rows: Array.from(json.rows(), ({ span }) => span), inside };
}

/**
 * This parser is our own because JSON.parse loses line numbers and the 0 of 1.10, and jsonc-parser refuses a number
 * like 007.
 */
class JsonText {
  token = '';
  private at = 0;
  /** The offset at which the previous token ends. */
  private passed = 0;
  private line = 1;

  constructor(
    private readonly text: string,
    private readonly file: string,
  ) {
    this.advance();
  }

  /** Where the token starts. */
  get start(): number {
    return this.at - this.token.length;
  }

  *rows(): Generator<{ record: RawRecord; span: RowSpan }> {
    if (this.token === '') return;
    this.take('[', 'a list of rows, starting with "["');
    while (!this.skip(']')) {
      yield this.row();
      this.endItem(']');
    }
    this.take('', 'the end of the file');
  }

  /** Moves past `token` if it is next, and tells whether it was. */
  private skip(token: string): boolean {
    if (this.token !== token) return false;
    this.advance();
    return true;
  }

  private take(token: string, expected: string): void {
    if (!this.skip(token)) throw this.fault(expected);
  }

  private endItem(close: string): void {
    if (this.token !== close) this.take(',', `"," or "${close}"`);
  }

  private row(): { record: RawRecord; span: RowSpan } {
    const record = { names: [] as string[], cells: [] as (string | null)[], line: this.line, lines: [] as number[] };
    const { start } = this;
    const cells: CellSpan[] = [];
    this.take('{', 'a row, starting with "{"');
    while (!this.skip('}')) {
      checkCells(record.lines.push(this.line), this.file, record.line);
      const [keyStart, keyEnd] = [this.start, this.at];
      record.names.push(this.string('a column name in double quotes'));
      this.take(':', '":"');
      cells.push({ keyStart, keyEnd, start: this.start, end: this.at });
      record.cells.push(this.value());
      this.endItem('}');
    }
    return { record, span: { start, end: this.passed, cells } };
  }

  private value(): string | null {
    const { token } = this;
    if (token !== 'null' && !LITERAL.test(token)) return this.string('text, a number or null (rows do not nest)');
    this.advance();
    return token === 'null' ? null : token;
  }

  private string(expected: string): string {
    if (!this.token.startsWith('"')) throw this.fault(expected);
    try {
      const text: string = JSON.parse(this.token);
      this.advance();
      return text;
    } catch {
      throw this.fault('text that ends on its line, with \\n, \\t and \\\\ for line breaks, tabs and backslashes');
    }
  }

  private advance(): void {
    this.passed = this.at;
    for (let space = this.match(SPACE); space; space = this.match(SPACE)) {
      for (const character of space) if (character === '\n') this.line++;
    }
    this.token = this.match(TOKEN);
  }

  private match(pattern: RegExp): string {
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.text)?.[0] ?? '';
    this.at += found.length;
    return found;
  }

  private fault(expected: string): PageLookupError {
    const found = this.token ? this.token.slice(0, 40) : 'the end of the file';
    const place = { file: this.file, line: this.line };
    return new PageLookupError('SEED_INVALID', `This JSON cannot be read: expected ${expected}, found ${found}`, place);
  }
}
