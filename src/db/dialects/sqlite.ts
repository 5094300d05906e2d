import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Dialect, SqliteAdapter, SqliteIntrospector, SqliteQueryCompiler } from 'kysely';
import { messageOf, PageLookupError } from '../../errors.js';
import type { Catalog, Connection, Run } from '../connection.js';
import { isReadOnly } from './sqlite/file-state.js';
import { isBusy, isDamaged, replacedWhileWriting, sqliteFailure } from './sqlite/sqlite-errors.js';
import { SqliteFile } from './sqlite/sqlite-file.js';

/** How long a statement waits for a file that is locked. */
const READ_WAIT_MS = 2_000;
const WRITE_WAIT_MS = 120_000;
const RETRY_MS = 10;

/** Reads and writes go through separate handles, so a page never shows half of a change. */
export class SqliteConnection implements Connection {
  readonly dialect = 'sqlite';
  readonly kysely: Omit<Dialect, 'createDriver'> = {
    createAdapter: () => new SqliteAdapter(),
    createQueryCompiler: () => new SqliteQueryCompiler(),
    createIntrospector: (db) => new SqliteIntrospector(db),
  };
  readonly catalog: Catalog = {
    // Virtual tables and broken views of other programs can fail when asked for their columns.
    columns: `select t.name as owner, c.name, c.type
      from pragma_table_list t, pragma_table_info(t.name) c
      where t.schema = 'main' and t.type in ('table', 'view') and t.ncol > 0 order by t.name, c.cid`,
    indexes: `select t.name as owner, i.name, i."unique" as isUnique, c.name as part, c.seqno
      from sqlite_schema t, pragma_index_list(t.name) i, pragma_index_info(i.name) c
      where t.type = 'table' and not i.partial
      union all select t.name, 'rowid', 1, c.name, 0 from sqlite_schema t, pragma_table_info(t.name) c
      where t.type = 'table' and t.rootpage > 0 and c.pk = 1 and lower(c.type) = 'integer'
        and not exists (select 1 from pragma_index_list(t.name) where origin = 'pk')
      order by 1, 2, 5`,
    triggers: `select name from sqlite_schema where type = 'trigger'`,
  };
  private readonly file: SqliteFile;
  private commitsSeen = '';
  private writes: Promise<unknown> = Promise.resolve();

  constructor(
    readonly label: string,
    create: boolean,
  ) {
    this.file = new SqliteFile(label);
    if (fs.existsSync(label)) return;
    if (!create) {
      const message = 'There is no database here. Make it with: pagelookup seed';
      throw new PageLookupError('DATABASE_SCHEMA', message, { file: label });
    }
    try {
      fs.mkdirSync(path.dirname(label), { recursive: true });
      fs.closeSync(fs.openSync(label, 'a'));
    } catch (cause) {
      const message = `There is no database here, and none can be made: ${messageOf(cause)}`;
      throw new PageLookupError('DATABASE_FAILED', message, { file: label, cause });
    }
  }

  get readOnly(): boolean {
    return isReadOnly(this.label);
  }

  readonly read: Run = (sql, parameters, hot) =>
    this.retrying(READ_WAIT_MS, () => {
      if (hot) return this.file.reader().runHot(sql, parameters);
      this.file.check();
      return this.file.reader().run(sql, parameters);
    });

  readonly readApart: Run = (sql, parameters) =>
    this.retrying(READ_WAIT_MS, () => {
      this.file.check();
      return this.file.thread().run(sql, parameters);
    });

  async commits(): Promise<string> {
    const { rows } = await this.read('pragma data_version', []);
    const commits = `${this.file.generation} ${rows[0]?.data_version}`;
    if (commits !== this.commitsSeen) {
      this.file.forgetSchema();
      this.file.emptyLog();
    }
    this.commitsSeen = commits;
    return commits;
  }

  transaction<T>(work: (run: Run) => Promise<T>): Promise<T> {
    const result = this.writes.then(() => this.runTransaction(work));
    this.writes = result.catch(() => undefined);
    return result;
  }

  async close(): Promise<void> {
    await this.writes;
    await this.file.close();
  }

  private async runTransaction<T>(work: (run: Run) => Promise<T>): Promise<T> {
    const writer = await this.retrying(WRITE_WAIT_MS, () => {
      this.file.check();
      const handle = this.file.writer();
      handle.run('begin immediate', []);
      return handle;
    });
    const run: Run = (sql, parameters) =>
      this.retrying(WRITE_WAIT_MS, () => {
        if (!writer.open) throw replacedWhileWriting(this.label);
        return writer.run(sql, parameters);
      });
    try {
      const result = await work(run);
      this.file.check();
      await run('commit', []);
      return result;
    } finally {
      writer.rollBack();
      this.file.emptyLog(Number.POSITIVE_INFINITY);
    }
  }

  /** SQLite's own wait for a lock would stop the event loop, so the waiting is done here. */
  private retrying<T>(waitMs: number, attempt: () => T | Promise<T>): T | Promise<T> {
    const retry = (error: unknown): Promise<T> => {
      if (isBusy(error) && waitMs > 0) return sleep(RETRY_MS).then(() => this.retrying(waitMs - RETRY_MS, attempt));
      // A file can look damaged through handles that were opened while it was being replaced. New ones see it rightly.
      if (isDamaged(error)) this.file.release();
      throw sqliteFailure(this.label, error);
    };
    try {
      const outcome = attempt();
      return outcome instanceof Promise ? outcome.catch(retry) : outcome;
    } catch (error) {
      return retry(error);
    }
  }
}
