import { hash, randomBytes } from 'node:crypto';
import type { Site } from '../../site/site.js';
import { readingDb, writeAside } from '../tables.js';
import { findUser, type User } from './users.js';

/** On SQLite every write drops the cache of finished pages. */
const TOUCH_MS = 60_000;

/** What a browser keeps in its cookie. Until someone logs in with it, it is stored nowhere. */
export function newBrowserKey(): string {
  return randomBytes(32).toString('base64url');
}

/** Sessions in the database, so that any node serves any request. Only a hash of each key is stored. */
export class Sessions {
  private readonly idleMs: number;

  constructor(
    private readonly site: Site,
    idleMinutes: number,
  ) {
    this.idleMs = idleMinutes * 60_000;
  }

  /** Gives the key of a new session. Whatever session the browser had before ends. */
  async start(user: User, oldKey: string): Promise<string> {
    const key = newBrowserKey();
    const session = { id: digest(key), name: user.name, credential: digest(user.password), seen: Date.now() };
    await writeAside(this.site, (db) =>
      db
        .deleteFrom('editor_sessions')
        .where((where) => where('id', '=', digest(oldKey)).or('seen', '<', session.seen - this.idleMs))
        .execute(),
    );
    // Apart from the delete, whose range locks could deadlock two logins on MySQL.
    await writeAside(this.site, (db) => db.insertInto('editor_sessions').values(session).execute());
    return key;
  }

  /** Whose session this is, if it is alive. Asking keeps it so. */
  async userOf(key: string): Promise<User | undefined> {
    const [db, id, now] = [await readingDb(this.site), digest(key), Date.now()];
    const session = await db.selectFrom('editor_sessions').selectAll().where('id', '=', id).executeTakeFirst();
    if (!session || now - session.seen > this.idleMs) return undefined;
    const user = await findUser(db, session.name);
    // A login with the old password may finish just after the password was changed.
    if (!user || digest(user.password) !== session.credential) return undefined;
    if (now - session.seen >= TOUCH_MS) {
      await writeAside(this.site, (writer) =>
        writer.updateTable('editor_sessions').set({ seen: now }).where('id', '=', id).execute(),
      );
    }
    return user;
  }

  async end(key: string): Promise<void> {
    await writeAside(this.site, (db) => db.deleteFrom('editor_sessions').where('id', '=', digest(key)).execute());
  }
}

function digest(text: string): string {
  return hash('sha256', text);
}
