import type { Row } from '../../db/tables.js';
import { PageLookupError } from '../../errors.js';
import { keyColumns, type TableName } from './keys.js';

/** A broken rule. Whoever made the row turns `table` and `key` into a file and line, or `column` into a form field. */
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
