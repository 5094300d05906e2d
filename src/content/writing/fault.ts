import type { Row } from '../../db/tables.js';
import { PageLookupError } from '../../errors.js';
import { keyColumns, type TableName } from './keys.js';

/**
 * A rule that a row breaks. Seeding finds the file and line from `table` and `key`, and the editor the field from
 * `column`.
 */
export interface Fault {
  readonly table: TableName;
  readonly key: Readonly<Row>;
  readonly column: string;
  readonly message: string;
}

export function fault(table: TableName, row: Readonly<Row>, column: string, message: string): Fault {
  return { table, key: keyColumns(table, row), column, message };
}

const FAULTS_SHOWN = 50;

/** A change that was refused, with all that is wrong with it. */
export class ContentError extends PageLookupError {
  constructor(readonly faults: readonly Fault[]) {
    const lines = faults
      .slice(0, FAULTS_SHOWN)
      .map(({ table, key, message }) => `${table} ${JSON.stringify(key)}: ${message}`);
    super('CONTENT_INVALID', lines.join('\n'));
  }
}
