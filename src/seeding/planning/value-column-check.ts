import type { TableName } from '../../content/writing/keys.js';
import type { Place } from '../../errors.js';
import { isLanguageTag, isNote, isWide } from '../files/tables/language-columns.js';
import { type RawRecord, sameNames } from '../files/tables/raw-record.js';
import type { Findings } from '../findings.js';
import { FORMS, knownColumn } from '../table-forms.js';

/**
 * Finds a `value` column that is missing or misnamed, which would blank every text. In YAML and JSON, a row may leave
 * out a value that is NULL, as `dump` does, so the file is judged as a whole.
 */
export class ValueColumnCheck {
  private first: Place | undefined;
  private hasValue = false;
  /** Unknown names that stand beside a `value` somewhere, and so cannot be meant as it. */
  private readonly besideValue = new Set<string>();
  /** Unknown names in rows that have no `value`, each with its first place. */
  private readonly insteadOfValue = new Map<string, Place>();

  constructor(
    private readonly table: TableName,
    private readonly file: string,
  ) {}

  /** Passes the records on, and notes their names. */
  *watch(records: Iterable<RawRecord>): Generator<RawRecord> {
    let names: readonly string[] = [];
    for (const record of records) {
      if (FORMS[this.table].columns.includes('value') && !sameNames(record.names, names)) this.note(record);
      names = record.names;
      yield record;
    }
  }

  report(faults: Findings): void {
    const suspects = [...this.insteadOfValue].filter(([name]) => !this.besideValue.has(name));
    for (const [name, place] of suspects) {
      faults.add(place, `There is no column "value" here. If "${name}" holds the text, rename it to "value".`);
    }
    if (this.first && !this.hasValue && suspects.length === 0) {
      faults.add(this.first, 'There is no column "value", so every text would be empty. Add it.');
    }
  }

  private note({ names, line, namesLine = line, lines }: RawRecord): void {
    const { table, file } = this;
    this.first ??= { file, line: namesLine };
    if (isWide(table, names)) {
      this.hasValue ||= names.some(isLanguageTag);
      return;
    }
    const hasValue = names.some((name) => knownColumn(table, name) === 'value');
    this.hasValue ||= hasValue;
    for (const [at, name] of names.entries()) {
      if (name === '' || knownColumn(table, name) || isNote(name)) continue;
      if (hasValue) this.besideValue.add(name);
      else if (!this.insteadOfValue.has(name)) this.insteadOfValue.set(name, { file, line: lines?.[at] ?? namesLine });
    }
  }
}
