import fs from 'node:fs';
import Sqlite from 'better-sqlite3';
import { LRUCache } from 'lru-cache';
import type { Outcome } from '../connection.js';
import type { Row } from '../tables.js';
import { plainRow, plainValue } from './plain-row.js';

type Statement = Sqlite.Statement<[unknown[]], Record<string, unknown>>;

/** Hands back rows as arrays, which is quicker than objects but leaves the names to us. */
interface RawStatement {
  readonly statement: Sqlite.Statement<[unknown[]], unknown[]>;
  readonly columns: readonly string[];
}

const WRITER_SETTINGS = [
  // For a file that is still empty. With SQLite's 4 KB, a typical page's row leaves a quarter of each block unused.
  'page_size = 16384',
  // With a write-ahead log, no write holds up a reader.
  'journal_mode = wal',
  // Triggers make each statement keep a journal of its own, which would else go to a file.
  'temp_store = memory',
];

/** One open SQLite file, which prepares each statement once. */
export class SqliteHandle {
  private readonly file: Sqlite.Database;
  private readonly inode: number | undefined;
  private readonly statements = new LRUCache<string, Statement>({ max: 200 });
  private readonly rawStatements = new Map<string, RawStatement>();
  private hasLog: boolean | undefined;
  private sharing: NodeJS.Immediate | undefined;

  constructor(filename: string, use: 'read' | 'write') {
    this.inode = inodeOf(filename);
    this.file = new Sqlite(filename, { readonly: use === 'read', fileMustExist: true, timeout: 0 });
    this.file.defaultSafeIntegers();
    try {
      for (const setting of use === 'write' ? WRITER_SETTINGS : []) this.file.pragma(setting);
      // Room for the indexes of 300,000 pages, and for the rows that pass through. A small site takes only what it has.
      this.file.pragma('cache_size = -44000');
    } catch (error) {
      this.file.close();
      throw error;
    }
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
   * `run` for the few queries of every request. Taking and dropping locks is half of their time, so those of one turn
   * of the event loop share a transaction, where that holds up no writer. Any other statement ends it.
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

  /** After a commit by someone else, which may have changed columns or the kind of journal. */
  forgetSchema(): void {
    this.rawStatements.clear();
    this.hasLog = undefined;
  }

  /** Whether its name now belongs to another file. */
  isReplaced(): boolean {
    return (inodeOf(this.file.name) ?? this.inode) !== this.inode;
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

function inodeOf(filename: string): number | undefined {
  return fs.statSync(filename, { throwIfNoEntry: false })?.ino;
}

/** better-sqlite3 binds every number as a float, which a text column would take as "7.0". */
function bindable(value: unknown): unknown {
  return typeof value === 'number' && Number.isSafeInteger(value) ? BigInt(value) : value;
}
