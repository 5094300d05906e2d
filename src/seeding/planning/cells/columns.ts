import type { TableName } from '../../../content/writing/keys.js';
import { columnNameFault } from '../../../content/writing/row-rules.js';
import type { Schema } from '../../../db/schema.js';
import { KNOWN_COLUMNS } from '../../../db/tables.js';
import type { Place } from '../../../errors.js';
import { nearMiss } from '../../../text/nearest.js';
import type { Review } from '../../findings.js';
import { MAX_COLUMNS } from '../../limits.js';
import { byTable, FORMS } from '../../table-forms.js';

/** The site's custom columns. Each is spelled as in the database, or else as in the first file that names it. */
export class Columns {
  private readonly added = byTable(() => new Map<string, string>());

  constructor(
    private readonly schema: Schema,
    private readonly review: Review,
  ) {}

  /** Returns the custom columns that the database lacks. */
  missing(table: TableName): string[] {
    return [...this.added[table].values()];
  }

  /** Returns the custom column for a name that is not in `known`, or undefined if the name cannot be a column. */
  custom(table: TableName, typed: string, place: Place, known: readonly string[]): string | undefined {
    const { faults, warnings } = this.review;
    const meant = nearMiss(typed, known);
    const hint = meant && meant.toLowerCase() !== typed.toLowerCase() ? ` Did you mean "${meant}"?` : '';
    if (!FORMS[table].open) {
      warnings.add(
        place,
        `The column "${typed}" is ignored: ${table} has only ${known.join(', ')}.${hint}`,
        `${table} ${typed}`,
      );
      return undefined;
    }
    if (hint) warnings.add(place, `"${typed}" is taken as a column of your own.${hint}`);

    const name = typed.trim().normalize().replace(/\s+/g, '_');
    const folded = name.toLowerCase();
    const found =
      (this.schema.column(table, typed) ?? this.schema.column(table, name))?.name ?? this.added[table].get(folded);
    if (found) return found;
    const reason = columnNameFault(name);
    if (reason) {
      faults.add(place, reason);
      return undefined;
    }
    if (this.schema.columns(table).length + this.added[table].size >= MAX_COLUMNS) {
      const message = `"${name}" is one too many: ${table} is limited to ${MAX_COLUMNS} columns. Keep the rest in values.`;
      faults.add(place, message, `columns of ${table}`);
      return undefined;
    }
    const spelled = KNOWN_COLUMNS.find((column) => column.toLowerCase() === folded) ?? name;
    this.added[table].set(folded, spelled);
    return spelled;
  }
}
