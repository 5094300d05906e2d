import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Dialect, SqliteAdapter, SqliteIntrospector, SqliteQueryCompiler } from 'kysely';
import { codeOf, messageOf, PageLookupError } from '../../errors.js';
import type { Catalog, Connection, Outcome, Run } from '../connection.js';
import { SqliteHandle } from './sqlite-handle.js';
import { SqliteThread } from './sqlite-thread.js';

const READ_PATIENCE_MS = 2_000;
const WRITE_PATIENCE_MS = 120_000;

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
  private reader: SqliteHandle | undefined;
  private writer: SqliteHandle | undefined;
  private thread: SqliteThread | undefined;
  private replacements = 0;
  private commitsSeen = '';
  private writes: Promise<unknown> = Promise.resolve();

  constructor(
    readonly label: string,
    create: boolean,
  ) {
    if (fs.existsSync(label)) return;
    if (!create) {
      const message = 'There is no database here. Make it with: pagelookup seed';
      throw new PageLookupError('DATABASE_SCHEMA', message, { file: label });
    }
    try {
      fs.mkdirSync(path.dirname(label), { recursive: true });
      fs.closeSync(fs.openSync(label, 'a'));
    } catch (error) {
      throw this.failure(error);
    }
  }

  readonly read: Run = (sql, parameters, hot) =>
    this.patiently(READ_PATIENCE_MS, () => {
      this.reader ??= new SqliteHandle(this.label, 'read');
      return hot ? this.reader.runHot(sql, parameters) : this.reader.run(sql, parameters);
    });

  readonly readApart: Run = (sql, parameters) =>
    this.patiently(READ_PATIENCE_MS, () => {
      if (!this.thread || this.thread.ended) this.thread = new SqliteThread(this.label);
      return this.thread.run(sql, parameters);
    });

  async commits(): Promise<string> {
    // Deploying may move a new file into place, while the handles would go on with the old one.
    if (this.reader?.isReplaced()) {
      this.reader.close();
      this.reader = undefined;
      this.replacements++;
    }
    const { rows } = await this.read('pragma data_version', []);
    const commits = `${this.replacements} ${rows[0]?.data_version}`;
    if (commits !== this.commitsSeen) this.reader?.forgetSchema();
    this.commitsSeen = commits;
    return commits;
  }

  transaction<T>(work: (run: Run) => Promise<T>): Promise<T> {
    const result = this.writes.then(() => this.alone(work));
    this.writes = result.catch(() => undefined);
    return result;
  }

  async close(): Promise<void> {
    await Promise.all([this.writes, this.thread?.close()]);
    this.reader?.close();
    this.writer?.close();
    this.reader = this.writer = undefined;
  }

  private async alone<T>(work: (run: Run) => Promise<T>): Promise<T> {
    if (this.writer?.isReplaced()) {
      this.writer.close();
      this.writer = undefined;
    }
    const run: Run = (sql, parameters) =>
      this.patiently(WRITE_PATIENCE_MS, () => {
        this.writer ??= new SqliteHandle(this.label, 'write');
        return this.writer.run(sql, parameters);
      });
    await run('begin immediate', []);
    try {
      const result = await work(run);
      await run('commit', []);
      return result;
    } finally {
      this.writer?.rollBack();
      this.reader?.stopSharing();
    }
  }

  /** SQLite's own wait for a lock would stop the event loop, so the waiting is done here. */
  private patiently(patience: number, attempt: () => ReturnType<Run>): ReturnType<Run> {
    const retry = (error: unknown): Promise<Outcome> => {
      if (!isBusy(error) || patience <= 0) throw this.failure(error);
      return sleep(10).then(() => this.patiently(patience - 10, attempt));
    };
    try {
      const outcome = attempt();
      return outcome instanceof Promise ? outcome.catch(retry) : outcome;
    } catch (error) {
      return retry(error);
    }
  }

  private failure(cause: unknown): PageLookupError {
    const away = isBusy(cause) || /^SQLITE_(CANTOPEN|IOERR)/.test(codeOf(cause) ?? '');
    const code = away ? 'DATABASE_UNAVAILABLE' : 'DATABASE_FAILED';
    return new PageLookupError(code, messageOf(cause), { file: this.label, cause });
  }
}

function isBusy(error: unknown): boolean {
  return codeOf(error)?.startsWith('SQLITE_BUSY') ?? false;
}
