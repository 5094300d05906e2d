import { z } from 'zod';
import type { Slice } from '../../content/tree/outline.js';
import type { RowChange } from '../../content/writing/edit.js';
import { KEYS, sameValue } from '../../content/writing/keys.js';
import { type EditorDb, type EditorTables, nextId } from '../tables.js';

/** The kinds of change that are logged. Each has a text `action.NAME` in the files of `texts/`. */
export type Action =
  | `${'create' | 'translate' | 'edit' | 'publish' | 'unpublish' | 'move' | 'delete' | 'restore' | 'share'}Page`
  | `${'save' | 'delete'}${'Value' | 'Loop' | 'Language' | 'Redirect' | 'Image'}`
  | 'deleteTranslation'
  | 'restoreVersion'
  | 'addUser'
  | 'changePassword'
  | 'removeUser';

/** One change by a user, as it is handed to the log. */
export interface LogEvent {
  readonly action: Action;
  /** What was changed, as people call it: a title, a name or a URL. */
  readonly subject: string;
  readonly internalId?: number | undefined;
  readonly lang?: string | undefined;
  readonly changes?: readonly RowChange[];
}

export type LogEntry = Omit<EditorTables['editor_log'], 'cells'>;

/** An entry keeps only this many changed cells, because moving a page may change a hundred thousand rows. */
export const CELLS_KEPT = 50;

const cells = z.array(z.object({ place: z.string(), before: z.string(), after: z.string() }));
type Cell = z.infer<typeof cells>[number];

/** Adds an entry and returns its id. Call this inside the transaction that makes the change. */
export async function appendToLog(db: EditorDb, author: string | null, event: LogEvent): Promise<number> {
  const { action, subject, internalId = null, lang = null, changes = [] } = event;
  const id = await nextId(db, 'editor_log');
  const kept = JSON.stringify(changes.slice(0, CELLS_KEPT).flatMap(cellsOf).slice(0, CELLS_KEPT));
  await db
    .insertInto('editor_log')
    .values({ id, at: Date.now(), author, action, subject, internalId, lang, cells: kept })
    .execute();
  return id;
}

/** Reads the log of the whole site or of one page, with the newest entry first. */
export function readLog(db: EditorDb, { offset, limit }: Slice, internalId?: number): Promise<LogEntry[]> {
  const all = db.selectFrom('editor_log').select(['id', 'at', 'author', 'action', 'subject', 'internalId', 'lang']);
  const wanted = internalId === undefined ? all : all.where('internalId', '=', internalId);
  return wanted.orderBy('id', 'desc').limit(limit).offset(offset).execute();
}

/** Finds a log entry, with the changed cells that it has kept. */
export async function findEntry(db: EditorDb, id: number): Promise<(LogEntry & { cells: Cell[] }) | undefined> {
  const entry = await db.selectFrom('editor_log').selectAll().where('id', '=', id).executeTakeFirst();
  return entry && { ...entry, cells: cells.parse(JSON.parse(entry.cells)) };
}

function cellsOf({ table, before, after }: RowChange): Cell[] {
  const row = { ...before, ...after };
  const keys: readonly string[] = KEYS[table];
  const key = keys.map((column) => row[column] ?? '').filter((value) => value !== '');
  return Object.keys(row)
    .filter((column) => !keys.includes(column) && !sameValue(column, before?.[column], after?.[column]))
    .map((column) => ({
      place: `${table} (${key.join(', ')}): ${column}`,
      before: String(before?.[column] ?? ''),
      after: String(after?.[column] ?? ''),
    }));
}
