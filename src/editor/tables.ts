import type { Kysely } from 'kysely';
import type { Queries } from '../db/queries.js';
import type { Tables } from '../db/tables.js';
import type { Site } from '../site/site.js';

/**
 * The editor's own tables. Times are milliseconds since 1970. An author of `null` means the command line, seed files or
 * SQL.
 */
export type EditorTables = {
  editor_users: { name: string; password: string; lang: string | null };
  editor_sessions: { id: string; name: string; credential: string; seen: number };
  editor_attempts: { id: string; name: string; address: string; at: number };
  editor_secrets: { name: string; secret: string };
  editor_log: {
    id: number;
    at: number;
    author: string | null;
    action: string;
    internalId: number | null;
    lang: string | null;
    subject: string;
    cells: string;
  };
  editor_versions: {
    id: number;
    internalId: number;
    lang: string;
    at: number;
    author: string | null;
    action: string;
    fields: string | null;
  };
  editor_trash: { entry: number; position: number; internalId: number; page: string };
};

export type EditorDb = Kysely<Tables & EditorTables>;

export function editorDb({ db }: Queries): EditorDb {
  return db.withTables<EditorTables>();
}

export async function readingDb(site: Site): Promise<EditorDb> {
  return editorDb((await site.reachable()).queries);
}

/** Runs a transaction on the editor's own tables. It does not take the lock that writers of content hold. */
export async function writeEditorTables<T>(site: Site, work: (db: EditorDb) => Promise<T>): Promise<T> {
  const { schema } = (await site.reachable()).queries;
  return site.database.transaction(schema, (queries) => work(editorDb(queries)));
}

/** Returns the id for a table's next row. Call it only inside `Content.write`, whose lock keeps the id unique. */
export async function nextId(db: EditorDb, table: 'editor_log' | 'editor_versions'): Promise<number> {
  const last = await db.selectFrom(table).select('id').orderBy('id', 'desc').limit(1).executeTakeFirst();
  return (last?.id ?? 0) + 1;
}
