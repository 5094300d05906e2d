import { hash, randomBytes } from 'node:crypto';
import type { Site } from '../../site/site.js';
import { readingDb, writeEditorTables } from '../tables.js';
import { findUser, type User } from './users.js';

/** A session's last use is written at most this often, so that most requests write nothing. */
const TOUCH_MS = 60_000;
/** An expired session is kept at least this long, so that its browser may still send a large form. */
const REMEMBER_MS = 30 * 24 * 3_600_000;

/** Makes the random key for a browser's cookie. The server stores nothing about it until someone logs in. */
export function newBrowserKey(): string {
  return randomBytes(32).toString('base64url');
}

/**
 * Sessions in the database, so that any node serves any request. Only a hash of each key is stored.
 * @fastify/session is not used: it would still need this store, and its `request.session` clashes with a host app's.
 */
export class Sessions {
  private readonly idleMs: number;

  constructor(
    private readonly site: Site,
    idleMinutes: number,
  ) {
    this.idleMs = idleMinutes * 60_000;
  }

  /** Starts a session and returns its key. Any session that the browser had before ends. */
  async start(user: User, oldKey: string): Promise<string> {
    const key = newBrowserKey();
    const session = { id: digest(key), name: user.name, credential: digest(user.password), seen: Date.now() };
    await writeEditorTables(this.site, (db) =>
      db
        .deleteFrom('editor_sessions')
        .where((where) => where('id', '=', digest(oldKey)).or('seen', '<', session.seen - this.idleMs - REMEMBER_MS))
        .execute(),
    );
    // The insert has a transaction of its own, because the delete's range locks could deadlock two logins on MySQL.
    await writeEditorTables(this.site, (db) => db.insertInto('editor_sessions').values(session).execute());
    return key;
  }

  /** Finds the session with this key, and extends it if it is live. An expired session has no `user`. */
  async find(key: string): Promise<{ readonly user?: User } | undefined> {
    const [db, id, now] = [await readingDb(this.site), digest(key), Date.now()];
    const session = await db.selectFrom('editor_sessions').selectAll().where('id', '=', id).executeTakeFirst();
    if (!session) return undefined;
    const user = await findUser(db, session.name);
    // A login with the old password may finish just after the password was changed.
    if (!user || digest(user.password) !== session.credential) return undefined;
    if (now - session.seen > this.idleMs) return {};
    if (now - session.seen >= TOUCH_MS && !this.site.database.connection.readOnly) {
      await writeEditorTables(this.site, (writer) =>
        writer.updateTable('editor_sessions').set({ seen: now }).where('id', '=', id).execute(),
      );
    }
    return { user };
  }

  async end(key: string): Promise<void> {
    await writeEditorTables(this.site, (db) =>
      db.deleteFrom('editor_sessions').where('id', '=', digest(key)).execute(),
    );
  }
}

function digest(text: string): string {
  return hash('sha256', text);
}
