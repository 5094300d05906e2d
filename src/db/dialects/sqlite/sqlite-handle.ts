import type Sqlite from 'better-sqlite3';
import { LRUCache } from 'lru-cache';
import type { Outcome } from '../../connection.js';
import type { Row } from '../../tables.js';
import { plainRow, plainValue } from '../plain-row.js';
import { emptyLog, openForReading, openForWriting } from './open-file.js';

type Statement = Sqlite.Statement<[unknown[]], Record<string, unknown>>;

/** Hands back rows as arrays, which is quicker than objects but leaves the names to us. */
interface RawStatement {
  readonly statement: Sqlite.Statement<[unknown[]], unknown[]>;
  readonly columns: readonly string[];
}

/** One open SQLite file, which prepares each statement once. */
export class SqliteHandle {
  private readonly file: Sqlite.Database;
  private readonly statements = new LRUCache<string, Statement>({ max: 200 });
  private readonly rawStatements = new Map<string, RawStatement>();
  private hasLog: boolean | undefined;
  private sharing: NodeJS.Immediate | undefined;

  constructor(filename: string, use: 'read' | 'write') {
    this.file = use === 'read' ? openForReading(filename) : openForWriting(filename);
    this.file.defaultSafeIntegers();
  }

  get open(): boolean {
    return this.file.open;
  }

  get inTransaction(): boolean {
    return this.file.inTransaction;
  }

  /** Whether SQLite was told that the file never changes, and so notices no change. */
  get immutable(): boolean {
    return this.file.name.startsWith('file:');
  }

  run(sql: string, parameters: readonly unknown[]): Outcome {
    this.stopSharing();
    let statement = this.statements.get(sql);
    if (!statement) {
      statement = this.file.prepare(sql);
      this.statements.set(sql, statement);
    }
    const bound = parameters.map(bindable);
    if (!statement.reader) return { rows: [], changed: statement.run(bound).changes };
    return { rows: statement.all(bound).map(plainRow) };
  }

  /**
   * Like `run`, for the few queries of every request. Locking takes half of their time, so those of one turn of the event
   * loop share a transaction, if the file has a log and no writer is held up. Any other statement ends that transaction.
   */
  runHot(sql: string, parameters: readonly unknown[]): Outcome {
    const { statement, columns } = this.rawStatements.get(sql) ?? this.prepareRaw(sql);
    this.hasLog ??= this.file.pragma('journal_mode', { simple: true }) === 'wal';
    if (this.hasLog && !this.sharing) {
      this.run('begin', []);
      this.sharing = setImmediate(() => this.stopSharing());
    }
    const rows: Row[] = [];
    for (const values of statement.all(parameters.map(bindable))) {
      const row: Row = {};
      for (let at = 0; at < columns.length; at++) row[columns[at] ?? at] = plainValue(values[at]);
      rows.push(row);
    }
    return { rows };
  }

  /** Call this after a commit by someone else, which may have changed columns or the kind of journal. */
  forgetSchema(): void {
    this.rawStatements.clear();
    this.hasLog = undefined;
  }

  emptyLog(): void {
    emptyLog(this.file);
  }

  rollBack(): void {
    if (this.file.inTransaction) this.file.exec('rollback');
  }

  close(): void {
    this.stopSharing();
    this.file.close();
  }

  private prepareRaw(sql: string): RawStatement {
    const statement = this.file.prepare<[unknown[]], unknown[]>(sql).raw();
    const prepared = { statement, columns: statement.columns().map(({ name }) => name) };
    this.rawStatements.set(sql, prepared);
    return prepared;
  }

  stopSharing(): void {
    if (!this.sharing) return;
    clearImmediate(this.sharing);
    this.sharing = undefined;
    this.rollBack();
  }
}

/** better-sqlite3 binds every number as a float, which a text column would take as "7.0". */
function bindable(value: unknown): unknown {
  return typeof value === 'number' && Number.isSafeInteger(value) ? BigInt(value) : value;
}
