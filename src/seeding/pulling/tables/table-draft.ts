import type { TableName } from '../../../content/writing/keys.js';
import type { Row } from '../../../db/tables.js';
import { type LongRecord, longRecords } from '../../files/tables/language-columns.js';
import type { RawRecord } from '../../files/tables/raw-record.js';
import { FORMS } from '../../table-forms.js';
import { GROUPS, kinFinder } from './kin.js';
import { RecordDraft } from './record-draft.js';
import { AT_START, type RecordEdits, type TableEdits } from './table-edits.js';

/** The records of a table's file with edits of its rows applied. It knows the long and the wide form, but no format. */
export class TableDraft {
  readonly existing: readonly RecordDraft[];
  /** New records, by the record that they follow. */
  private readonly added = new Map<RecordDraft | undefined, RecordDraft[]>();

  constructor(
    private readonly table: TableName,
    private readonly file: string,
    private readonly records: readonly RawRecord[],
    /** The names of the header, in a format that has one. */
    private readonly header: readonly string[] | undefined,
  ) {
    this.existing = records.map((record) => new RecordDraft(table, record));
  }

  apply(edits: TableEdits): void {
    const rowsOf = this.existing.map(() => new Map<number, LongRecord>());
    let count = 0;
    for (const row of longRecords(this.records, this.file, this.table)) rowsOf[row.ordinal]?.set(count++, row);
    const unknown = [...edits.change.keys(), ...edits.remove].find((index) => !(index >= 0 && index < count));
    if (unknown !== undefined) throw new RangeError(`${this.file} has no row with the index ${unknown}.`);

    const moved = this.existing.flatMap((draft, ordinal) => {
      const rows = rowsOf[ordinal] ?? new Map<number, LongRecord>();
      if (draft.isWide) return this.editWide(draft, rows, edits);
      for (const index of rows.keys()) {
        draft.isRemoved = edits.remove.has(index);
        draft.set(edits.change.get(index) ?? {});
      }
      return [];
    });
    const unplaced = this.fillWide([...moved, ...edits.add]);
    for (const draft of this.existing) draft.isRemoved ||= draft.isWide && draft.changed.size > 0 && !draft.hasText();
    if (unplaced.length > 0) this.add(unplaced);
  }

  /** The records that the file will have, in their order. */
  result(): RecordDraft[] {
    const kept = this.existing.filter(({ isRemoved }) => !isRemoved);
    return [undefined, ...kept].flatMap((draft) => [...(draft ? [draft] : []), ...(this.added.get(draft) ?? [])]);
  }

  recordEdits(): RecordEdits {
    const edits: RecordEdits = { change: new Map(), remove: new Set(), add: new Map() };
    const addAfter = (ordinal: number, draft?: RecordDraft): void => {
      const cells = this.added.get(draft)?.map(({ changed }) => changed);
      if (cells) edits.add.set(ordinal, cells);
    };
    addAfter(AT_START);
    for (const [ordinal, draft] of this.existing.entries()) {
      if (draft.isRemoved) edits.remove.add(ordinal);
      else if (draft.changed.size > 0) edits.change.set(ordinal, draft.changed);
      addAfter(ordinal, draft);
    }
    return edits;
  }

  /** Returns the rows that must leave the record, because their key is no longer that of its other languages. */
  private editWide(draft: RecordDraft, rows: ReadonlyMap<number, LongRecord>, { change, remove }: TableEdits): Row[] {
    const keyChange = (index: number): Row => {
      const { value: _, ...key } = change.get(index) ?? {};
      return key;
    };
    const [key = {}, ...others] = [...rows.keys()].filter((index) => !remove.has(index)).map(keyChange);
    const isShared = !('lang' in key) && others.every((other) => JSON.stringify(other) === JSON.stringify(key));
    const moved: Row[] = [];
    for (const [index, row] of rows) {
      const { language = '' } = row;
      const cells = change.get(index) ?? {};
      const moves = !remove.has(index) && !isShared && Object.keys(keyChange(index)).length > 0;
      if (moves) {
        const before = new RecordDraft(this.table, row);
        moved.push({
          ...Object.fromEntries(FORMS[this.table].columns.map((name) => [name, before.get(name)])),
          ...cells,
        });
      }
      if (moves || remove.has(index)) draft.setText(language, undefined);
      else if ('value' in cells) draft.setText(language, cells.value ?? null);
    }
    if (isShared) draft.set(key);
    return moved;
  }

  /** Puts rows into the empty cells of wide records that have their key, and returns the other rows. */
  private fillWide(rows: readonly Readonly<Row>[]): Readonly<Row>[] {
    const wide = this.existing.filter(({ isWide }) => isWide);
    const byKey = new Map(
      wide.map((draft) => [JSON.stringify(GROUPS[this.table].map((name) => draft.get(name))), draft]),
    );
    return rows.filter((row) => !fill(byKey.get(this.wideKey(row)), row));
  }

  private add(rows: readonly Readonly<Row>[]): void {
    const { table } = this;
    const kinOf = kinFinder(table, this.result());
    const wide = new Map<string, RecordDraft>();
    for (const row of rows) {
      if (fill(wide.get(this.wideKey(row)), row)) continue;
      const kin = kinOf(row);
      const draft = new RecordDraft(table, {
        names: this.header ?? (kin ?? this.existing[0])?.record.names ?? [],
        cells: [],
      });
      const { lang: _, value: __, ...key } = row;
      draft.set(statedCells(table, draft.isWide ? key : row));
      if (fill(draft, row)) wide.set(this.wideKey(row), draft);
      const siblings = this.added.get(kin) ?? [];
      siblings.push(draft);
      this.added.set(kin, siblings);
    }
  }

  private wideKey(row: Readonly<Row>): string {
    return JSON.stringify(GROUPS[this.table].map((name) => row[name] ?? FORMS[this.table].defaults[name] ?? null));
  }
}

/** Puts a row's text into a wide record that has none in its language, and tells whether it did. */
function fill(draft: RecordDraft | undefined, { lang, value = null }: Readonly<Row>): boolean {
  if (!draft?.isWide || draft.hasText(String(lang))) return false;
  draft.setText(String(lang), value);
  return true;
}

/** Leaves out the cells that mean the same when they are not written. The standard columns come first. */
export function statedCells(table: TableName, row: Readonly<Row>): Row {
  const { columns, defaults } = FORMS[table];
  const isStated = (column: string): boolean => {
    const value = row[column];
    if (value === undefined) return false;
    if (value === null)
      return column === 'value' || (table === 'structure' && ['priority', 'lastmod'].includes(column));
    return column === 'rank' || value !== defaults[column];
  };
  const stated = [...new Set([...columns, ...Object.keys(row)])].filter(isStated);
  return Object.fromEntries(stated.map((column) => [column, row[column] ?? null]));
}
