import { PageLookupError } from '../../errors.js';
import { checkCells } from '../limits.js';
import type { RawRecord } from './raw-record.js';

// Neither repeats a group once for each comment or escape, which would overflow the stack on millions of them.
const SPACE = /\s+|\/\/.*|\/\*[\s\S]*?\*\//y;
const TOKEN = /"[^\n]*?(?<!\\)(?:\\\\)*"|[\w.+-]+|[\s\S]|$/y;
const LITERAL = /^(true|false|-?\d+(\.\d+)?(e[+-]?\d+)?)$/i;

/**
 * A list of flat objects. `JSON.parse` would lose each row's line, a key given twice, and the spelling of 1.10.
 * Comments and trailing commas are let through.
 */
export function* readJsonRows(text: string, file: string): Generator<RawRecord> {
  const json = new JsonText(text, file);
  if (json.token === '') return;
  json.take('[', 'a list of rows, starting with "["');
  while (!json.skip(']')) {
    yield json.record();
    json.endItem(']');
  }
  json.take('', 'the end of the file');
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

  /** Whether `token` is next, in which case it is passed. */
  skip(token: string): boolean {
    if (this.token !== token) return false;
    this.advance();
    return true;
  }

  take(token: string, expected: string): void {
    if (!this.skip(token)) throw this.fault(expected);
  }

  endItem(close: string): void {
    if (this.token !== close) this.take(',', `"," or "${close}"`);
  }

  record(): RawRecord {
    const record = { names: [] as string[], cells: [] as (string | null)[], line: this.line, lines: [] as number[] };
    this.take('{', 'a row, starting with "{"');
    while (!this.skip('}')) {
      checkCells(record.lines.push(this.line), this.file, record.line);
      record.names.push(this.string('a column name in double quotes'));
      this.take(':', '":"');
      record.cells.push(this.value());
      this.endItem('}');
    }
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
