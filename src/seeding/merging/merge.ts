import type { Edit } from '../../content/writing/edit.js';
import type { TableName } from '../../content/writing/keys.js';
import type { Row, Value } from '../../db/tables.js';
import type { Place } from '../../errors.js';
import { Findings } from '../findings.js';
import type { Columns } from '../planning/cells/columns.js';
import { type Origin, placeOf, type SeedRow } from '../planning/seed-row.js';
import { nameOf, Tally } from '../seed-report.js';
import { type Fingerprints, fingerprintsOf } from './fingerprints.js';
import { Followers } from './followers.js';
import type { Memory } from './memory.js';
import { isEdited, mergeFields } from './merge-fields.js';

const SHOWN_CHARACTERS = 200;
/** More conflicts are shown than faults, because each conflict needs a decision of its own. */
const CONFLICTS_SHOWN = 100;

/** One run of the three-way merge: what it decides about each row, and what it has found so far. */
export class Merge {
  readonly tally = new Tally();
  readonly conflicts = new Findings(CONFLICTS_SHOWN);
  readonly followers = new Followers();

  constructor(
    readonly edit: Edit,
    readonly memory: Memory,
    readonly force: boolean,
    /** The columns that the files name and the database lacked. */
    private readonly columns: Columns,
  ) {}

  /**
   * Decides which fields to write so that a row matches its file. A row that was deleted in the database is restored
   * only if another row needs it, which `needed` says.
   */
  decide(table: TableName, given: SeedRow, { base, stored, needed = false, name }: Sides): Decision {
    const { row } = given;
    const prints = fingerprintsOf(table, row);
    const called = (): string => name ?? nameOf(table, stored ?? row);
    if (!stored) {
      const deleted = base !== undefined && !needed;
      if (deleted && !isEdited(table, base, row)) {
        this.tally.note('kept', table, () => `${called()} (deleted)`);
        return { prints };
      }
      if (deleted && !this.conflict(placeOf(given), `${called()} was changed here, but deleted in the database.`))
        return { prints };
      this.tally.note('added', table, table === 'structure' ? undefined : called);
      return { prints, write: row };
    }

    const { changes, conflicts, kept } = mergeFields(table, base ?? {}, { row, prints }, stored);
    for (const [column, value] of Object.entries(conflicts)) {
      if (this.differ(given, column, called(), value, stored[column] ?? null)) changes[column] = value;
    }
    if (kept.length > 0) this.tally.note('kept', table, () => `${called()} (${kept.join(', ')})`);
    const { pageId, ...rest } = changes;
    const moves = table === 'pages' && pageId !== undefined;
    const changed = Object.keys(moves ? rest : changes);
    if (moves) this.tally.note('moved', table, () => `${stored.pageId} → ${pageId}`);
    if (moves) this.followers.rename(stored, String(pageId));
    if (table === 'pages' && kept.includes('pageId')) this.followers.keep(stored);
    if (changed.length > 0)
      this.tally.note('changed', table, () => `${moves ? pageId : called()} (${changed.join(', ')})`);
    return { prints, write: moves || changed.length > 0 ? changes : undefined };
  }

  /** Whether a row that the files no longer have may be removed. `holder` says why the database still needs it. */
  mayRemove(
    table: TableName,
    { base = {}, stored, name }: Sides & { stored: Readonly<Row> },
    holder?: string,
  ): boolean {
    const called = name ?? nameOf(table, stored);
    const edited = !this.force && isEdited(table, base, stored);
    const reason = holder ?? (edited ? 'it was edited; --force removes it' : undefined);
    if (reason) this.tally.note('kept', table, () => `${called} (gone from the files, but ${reason})`);
    else this.tally.note('removed', table, table === 'structure' ? undefined : () => called);
    return !reason;
  }

  /** Records that the file and the database have both changed a field. Returns true if the file wins. */
  differ(given: Origin, column: string, name: string, file: Value, stored: Value): boolean {
    const [ours, theirs] = excerpts(file, stored);
    const message = `The ${column} of ${name} was changed both here and in the database.`;
    return this.conflict(placeOf(given, column), `${message}\n  file:     ${ours}\n  database: ${theirs}`);
  }

  /** Records a conflict, unless the seed is forced. Returns true if the file wins. */
  conflict(place: Place, message: string): boolean {
    if (!this.force) this.conflicts.add(place, message);
    return this.force;
  }

  /** Writes rows. A dry run adds no columns, so it leaves out the values of columns that do not exist yet. */
  async put(table: TableName, rows: readonly Readonly<Row>[]): Promise<void> {
    const absent = this.columns.missing(table).filter((column) => !this.edit.queries.schema.has(table, column));
    const present = (row: Readonly<Row>): Row =>
      Object.fromEntries(Object.entries(row).filter(([column]) => !absent.includes(column)));
    await this.edit.put(table, absent.length > 0 ? rows.map(present) : rows);
  }
}

export interface Sides {
  /** The fingerprints of the row as it was last seeded. */
  readonly base: Fingerprints | undefined;
  readonly stored: Readonly<Row> | undefined;
  readonly needed?: boolean;
  /** The row's name in messages. By default it is named by its key. */
  readonly name?: string;
}

export interface Decision {
  readonly prints: Fingerprints;
  readonly write?: Readonly<Row> | undefined;
}

/** Shortens two long values for a message, starting shortly before their first difference. */
function excerpts(...values: [Value, Value]): string[] {
  const [a = '', b = ''] = values.map((value) => String(value ?? ''));
  let same = 0;
  while (same < a.length && a[same] === b[same]) same++;
  const start = Math.max(a.length, b.length) > SHOWN_CHARACTERS ? Math.max(0, same - 40) : 0;
  return values.map((value) => {
    if (typeof value !== 'string') return String(value ?? '(nothing)');
    const end = start + SHOWN_CHARACTERS;
    return `${start > 0 ? '…' : ''}${JSON.stringify(value.slice(start, end))}${value.length > end ? '…' : ''}`;
  });
}
