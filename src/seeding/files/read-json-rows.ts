import { PageLookupError } from '../../errors.js';
import type { RawRecord } from './raw-record.js';

const SPACE = /(?:\s+|\/\/.*|\/\*[\s\S]*?\*\/)*/y;
const TOKEN = /"[^"\\\n]*(?:\\.[^"\\\n]*)*"|[\w.+-]+|[\s\S]|$/y;
const LITERAL = /^(true|false|-?\d+(\.\d+)?(e[+-]?\d+)?)$/i;

/**
 * A list of flat objects. `JSON.parse` would lose each row's line, a key given twice, and the spelling of 1.10.
 * Comments and trailing commas are let through.
 */
export function readJsonRows(text: string, file: string): RawRecord[] {
  const json = new JsonText(text, file);
  const records: RawRecord[] = [];
  if (json.token === '') return records;
  json.each('[', ']', 'a list of rows, starting with "["', () => records.push(json.record()));
  json.take('', 'the end of the file');
  return records;
}

class JsonText {
  token = '';
  private at = 0;
  private line = 1;

  constructor(
    private readonly text: string,
    private readonly file: string,
  ) {
    this.advance();
  }

  take(token: string, expected: string): void {
    if (this.token !== token) throw this.fault(expected);
    this.advance();
  }

  each(open: string, close: string, expected: string, readItem: () => void): void {
    this.take(open, expected);
    while (this.token !== close) {
      readItem();
      if (this.token !== close) this.take(',', `"," or "${close}"`);
    }
    this.advance();
  }

  record(): RawRecord {
    const record = { names: [] as string[], cells: [] as (string | null)[], line: this.line, lines: [] as number[] };
    this.each('{', '}', 'a row, starting with "{"', () => {
      record.lines.push(this.line);
      record.names.push(this.string('a column name in double quotes'));
      this.take(':', '":"');
      record.cells.push(this.value());
    });
    return record;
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
    for (const character of this.match(SPACE)) if (character === '\n') this.line++;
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
