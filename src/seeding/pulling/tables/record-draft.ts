import { foldTag } from '../../../content/languages/language.js';
import type { TableName } from '../../../content/writing/keys.js';
import type { Row, Value } from '../../../db/tables.js';
import { isLanguageTag, isWide, toLanguageCell } from '../../files/tables/language-columns.js';
import type { RawRecord } from '../../files/tables/raw-record.js';
import { readCell, Unreadable } from '../../planning/cells/read-cell.js';
import { FORMS, standardColumn } from '../../table-forms.js';
import type { Cells } from './table-edits.js';

/** One record of a file while it is edited. It takes the table's column names, and keeps the file's own. */
export class RecordDraft {
  readonly changed: Cells = new Map();
  readonly isWide: boolean;
  isRemoved = false;

  constructor(
    private readonly table: TableName,
    /** A new record has the names of the record that it is modelled on, and no cells. */
    readonly record: Pick<RawRecord, 'names' | 'cells'>,
  ) {
    this.isWide = record.names.length > 0 && isWide(table, record.names);
  }

  /** Whether the record, or the one that it is modelled on, names this column. */
  has(column: string): boolean {
    const name = this.nameOf(column);
    return this.record.names.includes(name) || this.changed.has(name);
  }

  /** Whether the record itself has a cell, even an empty one, in this column. */
  states(column: string): boolean {
    return this.record.cells.length > 0 ? this.has(column) : this.changed.has(this.nameOf(column));
  }

  /** The column's cell as the file has it now. */
  original(column: string): string | null {
    return this.record.cells[this.record.names.indexOf(this.nameOf(column))] ?? null;
  }

  /** The column's cell as it will be. */
  text(column: string): string | null {
    return this.cell(this.nameOf(column));
  }

  /** The value that a seed would read from this column. */
  get(column: string): Value {
    const value = readCell(this.table, column, this.text(column));
    return value instanceof Unreadable ? null : (value ?? FORMS[this.table].defaults[column] ?? null);
  }

  set(row: Readonly<Row>): void {
    for (const [column, value] of Object.entries(row)) this.changed.set(this.nameOf(column), value);
  }

  /** Whether a wide record has a text in this language, or in any. */
  hasText(lang?: string): boolean {
    const names = lang ? [this.nameOfLanguage(lang)] : [...this.record.names, ...this.changed.keys()];
    return names.some((name) => isLanguageTag(name) && this.cell(name) !== null);
  }

  /** Sets a language's text in a wide record. With `undefined`, that language has no row any more. */
  setText(lang: string, value: Value | undefined): void {
    const cell = value === undefined ? null : toLanguageCell(value === null ? null : String(value));
    this.changed.set(this.nameOfLanguage(lang), cell);
  }

  /** The cell under one of the file's names, as it will be. */
  cell(name: string): string | null {
    const { names, cells } = this.record;
    const value = this.changed.has(name) ? this.changed.get(name) : cells[names.indexOf(name)];
    return value === undefined || value === null ? null : String(value);
  }

  private nameOf(column: string): string {
    // Most files spell most columns as the table does, and a large file asks very often.
    if (this.record.names.includes(column)) return column;
    const names = this.record.names.filter((name) => !(this.isWide && isLanguageTag(name)));
    const fold = (name: string): string => name.normalize().replace(/\s+/g, '_').toLowerCase();
    return names.find((name) => fold(standardColumn(this.table, name, names) ?? name) === fold(column)) ?? column;
  }

  private nameOfLanguage(lang: string): string {
    return this.record.names.find((name) => foldTag(name) === foldTag(lang)) ?? lang;
  }
}
