import fs from 'node:fs';
import Sqlite from 'better-sqlite3';
import { LRUCache } from 'lru-cache';
import type { Outcome } from '../connection.js';
import type { Row } from '../tables.js';
import { plainRow } from './plain-row.js';

type Statement = Sqlite.Statement<[unknown[]], Record<string, unknown>>;

/** One open SQLite file, which prepares each statement once. */
export class SqliteHandle {
  private readonly file: Sqlite.Database;
  private readonly inode: number | undefined;
  private readonly statements = new LRUCache<string, Statement>({ max: 200 });

  constructor(filename: string, use: 'read' | 'write') {
    this.inode = inodeOf(filename);
    this.file = new Sqlite(filename, { readonly: use === 'read', fileMustExist: true, timeout: 0 });
    this.file.defaultSafeIntegers();
    try {
      // With a write-ahead log, no write holds up a reader.
      if (use === 'write') this.file.pragma('journal_mode = wal');
    } catch (error) {
      this.file.close();
      throw error;
    }
  }

  run(sql: string, parameters: readonly unknown[]): Outcome {
    let statement = this.statements.get(sql);
    if (!statement) {
      statement = this.file.prepare(sql);
      this.statements.set(sql, statement);
    }
    const bound = parameters.map(bindable);
    if (!statement.reader) return { rows: [], changed: statement.run(bound).changes };
    const rows: Row[] = statement.all(bound).map(plainRow);
    return { rows };
  }

  /** Whether its name now belongs to another file. */
  isReplaced(): boolean {
    return (inodeOf(this.file.name) ?? this.inode) !== this.inode;
  }

  rollBack(): void {
    if (this.file.inTransaction) this.file.exec('rollback');
  }

  close(): void {
    this.file.close();
  }
}

function inodeOf(filename: string): number | undefined {
  return fs.statSync(filename, { throwIfNoEntry: false })?.ino;
}

/** better-sqlite3 binds every number as a float, which a text column would take as "7.0". */
function bindable(value: unknown): unknown {
  return typeof value === 'number' && Number.isSafeInteger(value) ? BigInt(value) : value;
}
