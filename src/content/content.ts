import { ChangeWatcher } from '../db/change-watcher.js';
import type { Database } from '../db/database.js';
import { pendingMigrations } from '../db/migrate.js';
import { PageLookupError } from '../errors.js';
import { andThen, type MaybePromise } from './maybe-promise.js';
import { type ContentConfig, Snapshot } from './snapshot.js';
import { Edit } from './writing/edit.js';

/** The watcher replaces this object after a write. At a scheduled moment, only the snapshot in it is replaced. */
interface Latest {
  snapshot: Snapshot;
}

/** A site's content. It is read through snapshots, and written only through `write`. */
export class Content {
  private readonly watcher: ChangeWatcher<Latest>;

  constructor(
    readonly database: Database,
    config: ContentConfig,
  ) {
    this.watcher = new ChangeWatcher(database, async (queries, revision) => ({
      snapshot: await Snapshot.take(queries, revision, config),
    }));
  }

  /** Returns the same snapshot until something changes, and also while the database cannot be reached. */
  snapshot(): MaybePromise<Snapshot> {
    return andThen(this.watcher.current(), renew);
  }

  /** The error of the last check of the database, if it failed. */
  get outage(): unknown {
    return this.watcher.outage;
  }

  /** Makes the next snapshot a new one, which drops everything that was cached for the present one. */
  expire(): void {
    this.watcher.expire();
  }

  /** Makes one validated change. If `work` throws or a rule is broken, nothing is written. Writers take turns. */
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

function renew(latest: Latest): Snapshot {
  latest.snapshot = latest.snapshot.renewed();
  return latest.snapshot;
}
