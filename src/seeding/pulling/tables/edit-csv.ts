import type { Value } from '../../../db/tables.js';
import { type CsvHeader, isPadded } from '../../files/tables/read-csv-rows.js';
import { toCell } from '../../files/tables/spreadsheet-text.js';
import { AT_START, type Cells, type RecordEdits } from './table-edits.js';

const QUOTED = /^ *"[\s\S]*" *$/;
/** A spreadsheet may split at another separator than the file's, and must not find a formula behind it. */
const NEEDS_QUOTES = /["\r\n]|[,;\t]\s*[=+\-@＝＋－＠]/;

/** A row as it is written: the cells have their quotes and padding. */
interface Line {
  readonly cells: readonly string[];
  readonly end: string;
}

/** Edits a text that has its own line ends. A new column lengthens only the header and the rows that fill it. */
export function editCsv(text: string, header: CsvHeader, edits: RecordEdits): string {
  const top = new RegExp(`^(?:[^\\r\\n]*(?:\\r\\n|\\r(?!\\n)|\\n)){${header.line - 1}}`).exec(text)?.[0] ?? '';
  const [head = { cells: [], end: '\n' }, ...rest] = splitRows(text.slice(top.length), header.delimiter);
  const names = header.names.map((name) => name.trim());
  const named = [...edits.change.values(), ...[...edits.add.values()].flat()].flatMap((cells) => [...cells.keys()]);
  const fresh = [...new Set(named)].filter((name) => !names.includes(name));
  const writer = new RowWriter(header, [...names, ...fresh], /(?<!\r)\n/.test(text));

  const lines = [writer.changed(head, new Map(fresh.map((name) => [name, name])))];
  const addAfter = (ordinal: number, model: Line): void => {
    for (const cells of edits.add.get(ordinal) ?? []) lines.push(writer.added(model, cells));
  };
  addAfter(AT_START, head);
  let ordinal = 0;
  for (const line of rest) {
    if (line.cells.every((cell) => /^\s*(?:"\s*")?\s*$/.test(cell))) lines.push(line);
    else {
      if (!edits.remove.has(ordinal)) lines.push(writer.changed(line, edits.change.get(ordinal) ?? new Map()));
      addAfter(ordinal++, line);
    }
  }
  const edited = top + lines.map(({ cells, end }) => cells.join(header.delimiter) + end).join('');
  const last = lines.at(-1);
  // Without a line end, the last row is read as if it ended like the row before it.
  const staysOpen =
    !/[\r\n]$/.test(text) && last && (last.end === lines.at(-2)?.end || !last.cells.join().includes('\r'));
  return staysOpen ? edited.slice(0, -last.end.length) : edited;
}

/** A last row that has no line end gets that of the row before. */
function splitRows(text: string, delimiter: string): Line[] {
  const separator = `\\x${delimiter.charCodeAt(0).toString(16).padStart(2, '0')}`;
  const cell = new RegExp(`( *"[^"]*(?:""[^"]*)*" *|[^${separator}\\r\\n]*)(${separator}|\\r\\n?|\\n|$)`, 'gy');
  const lines: Line[] = [];
  let cells: string[] = [];
  for (const [whole, written = '', end = ''] of text.matchAll(cell)) {
    if (whole === '' && cells.length === 0) break;
    cells.push(written);
    if (end === delimiter) continue;
    lines.push({ cells, end: end || (lines.at(-1)?.end ?? '\n') });
    cells = [];
  }
  return lines;
}

class RowWriter {
  constructor(
    private readonly header: CsvHeader,
    private readonly names: readonly string[],
    /** Excel breaks lines in a cell with "\n" even where rows end in "\r\n". Other programs use the row's line end. */
    private readonly breaksWithNewline: boolean,
  ) {}

  changed(line: Line, changes: Cells): Line {
    if (changes.size === 0) return line;
    const end = endFor(changes, line);
    const cells = line.cells.map((cell) => (end === line.end ? cell : cell.replace(/\r\n?/g, '\n')));
    for (const [name, value] of changes) {
      const at = this.names.indexOf(name);
      const old = line.cells[at];
      cells[at] = this.cell(value, old ?? line.cells.at(-1) ?? '', QUOTED.test(old ?? '') || quotesAll(line), end);
    }
    return { cells: Array.from(cells, (cell) => cell ?? ''), end };
  }

  /** Writes a row with the padding of `model`, and with quotes wherever that has them without need. */
  added(model: Line, values: Cells): Line {
    const end = endFor(values, model);
    const cells = this.names.map((name, at) => {
      const old = model.cells[at] ?? '';
      const isQuoted = quotesAll(model) || (QUOTED.test(old) && !this.needsQuotes(old.trim().slice(1, -1)));
      return this.cell(values.get(name) ?? null, old, isQuoted, end);
    });
    return { cells, end };
  }

  private cell(value: Value, old: string, isQuoted: boolean, end: string): string {
    const text = typeof value === 'number' ? String(value) : toCell(value);
    const padding = isPadded(this.header) ? (/^ */.exec(old)?.[0] ?? '') : '';
    if (!isQuoted && !this.needsQuotes(text)) return padding + text;
    return `${padding}"${text.replaceAll('"', '""').replaceAll('\n', this.breaksWithNewline ? '\n' : end)}"`;
  }

  private needsQuotes(text: string): boolean {
    return NEEDS_QUOTES.test(text) || text.includes(this.header.delimiter);
  }
}

function quotesAll({ cells }: Line): boolean {
  return cells.every((cell) => QUOTED.test(cell));
}

/** The reader keeps a "\r" in a cell only if the row ends in "\n". */
function endFor(cells: Cells, { end }: Line): string {
  return [...cells.values()].some((value) => String(value).includes('\r')) ? '\n' : end;
}
