import { logChangeOfEverything } from '../../db/change-log.js';
import { PageLookupError } from '../../errors.js';
import type { Site } from '../../site/site.js';
import { type Action, appendToLog } from '../history/log.js';
import { type EditorDb, type EditorTables, editorDb, readingDb, writeEditorTables } from '../tables.js';
import { forgetAttempts } from './login-attempts.js';
import { hashPassword, isValidPassword, MAX_PASSWORD_LENGTH, MIN_PASSWORD_LENGTH } from './passwords.js';

export type User = Readonly<EditorTables['editor_users']>;

/** Normalises a user's name for storing and comparing, so that names match in any case. */
export function foldName(name: string): string {
  return name.trim().toLowerCase().normalize();
}

/** Manages the editor's users. Every change is logged, and ends the sessions of the user that it concerns. */
export class Users {
  constructor(private readonly site: Site) {}

  async names(): Promise<string[]> {
    const rows = await (await readingDb(this.site)).selectFrom('editor_users').select('name').execute();
    return rows.map(({ name }) => name).sort();
  }

  async find(name: string): Promise<User | undefined> {
    return findUser(await readingDb(this.site), foldName(name));
  }

  /**
   * Throws if the name is invalid or not in this state. Call it before asking for a password, so that none is typed in
   * vain.
   */
  async expect(name: string, state: 'new' | 'present'): Promise<void> {
    await expectUser(await readingDb(this.site), foldName(name), state);
  }

  async add(given: string, password: string): Promise<void> {
    const hashed = await checkedHash(password);
    await this.change('addUser', given, null, (db, name) =>
      db.insertInto('editor_users').values({ name, password: hashed, lang: null }).execute(),
    );
  }

  /** Sets a password. `author` is the user who makes the change, or null for the command line. */
  async setPassword(given: string, password: string, author: string | null = null): Promise<void> {
    const hashed = await checkedHash(password);
    await this.change('changePassword', given, author, (db, name) =>
      db.updateTable('editor_users').set({ password: hashed }).where('name', '=', name).execute(),
    );
  }

  remove(given: string): Promise<void> {
    return this.change('removeUser', given, null, (db, name) =>
      db.deleteFrom('editor_users').where('name', '=', name).execute(),
    );
  }

  /** Sets the language of the user's interface. With `null`, the browser's language is used. */
  async setLanguage(name: string, lang: string | null): Promise<void> {
    await writeEditorTables(this.site, (db) =>
      db.updateTable('editor_users').set({ lang }).where('name', '=', name).execute(),
    );
  }

  private async change(
    action: Action,
    given: string,
    author: string | null,
    work: (db: EditorDb, name: string) => Promise<unknown>,
  ): Promise<void> {
    const name = foldName(given);
    await this.site.content.write(async ({ queries }) => {
      const db = editorDb(queries);
      await expectUser(db, name, action === 'addUser' ? 'new' : 'present');
      await work(db, name);
      await db.deleteFrom('editor_sessions').where('name', '=', name).execute();
      await forgetAttempts(db, name);
      await appendToLog(db, author, { action, subject: name });
      // Adding the first user turns /admin into the editor, and a node may have cached a page at that address.
      await logChangeOfEverything(queries);
    });
  }
}

export function findUser(db: EditorDb, name: string): Promise<User | undefined> {
  return db.selectFrom('editor_users').selectAll().where('name', '=', name).executeTakeFirst();
}

async function expectUser(db: EditorDb, name: string, state: 'new' | 'present'): Promise<void> {
  const shown = JSON.stringify(name);
  if (!/^[\p{L}\p{N}][\p{L}\p{M}\p{N}._@+-]{0,63}$/u.test(name)) {
    throw invalid(`${shown} cannot be a user's name. Use up to 64 letters, digits and . _ @ + -`);
  }
  const found = await findUser(db, name);
  if (found && state === 'new') {
    throw invalid(`The user ${shown} exists already. For a new password, run: pagelookup user passwd ${name}`);
  }
  if (!found && state === 'present') throw invalid(`There is no user ${shown}. See all with: pagelookup user list`);
}

function checkedHash(password: string): Promise<string> {
  if (isValidPassword(password)) return hashPassword(password);
  throw invalid(`The password must have ${MIN_PASSWORD_LENGTH} to ${MAX_PASSWORD_LENGTH} characters.`);
}

function invalid(message: string): PageLookupError {
  return new PageLookupError('USER_INVALID', message);
}
