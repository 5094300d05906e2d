import { ChangeWatcher } from '../db/change-watcher.js';
import type { Database } from '../db/database.js';
import { pendingMigrations } from '../db/migrate.js';
import { PageLookupError } from '../errors.js';
import type { MaybePromise } from './maybe-promise.js';
import { Snapshot } from './snapshot.js';
import { Edit } from './writing/edit.js';

/** A site's tables: snapshots to read from, and the one way to write. */
export class Content {
  private readonly watcher: ChangeWatcher<Snapshot>;

  constructor(readonly database: Database) {
    this.watcher = new ChangeWatcher(database, Snapshot.take);
  }

  /** The same object until something changes. While the database is away, the last one. */
  snapshot(): MaybePromise<Snapshot> {
    return this.watcher.current();
  }

  /** Why the database did not answer when last asked, if it did not. */
  get outage(): unknown {
    return this.watcher.outage;
  }

  /** Drops all that was derived from the present snapshot. */
  expire(): void {
    this.watcher.expire();
  }

  /** One validated change: all of it or, if `work` throws or a rule is broken, none. Writers take turns. */
  async write<T>(work: (edit: Edit) => Promise<T>): Promise<T> {
    const { database } = this;
    const queries = await database.inspect();
    if ((await pendingMigrations(database, queries)).length > 0) {
      const message = `${database.connection.label} cannot be edited until it is upgraded. Run: pagelookup migrate`;
      throw new PageLookupError('DATABASE_SCHEMA', message);
    }
    const result = await database.exclusively(async (locked, run) => {
      const edit = new Edit(locked, () => database.inspect(undefined, run));
      const outcome = await work(edit);
      await edit.finish();
      return outcome;
    });
    this.expire();
    return result;
  }
}
