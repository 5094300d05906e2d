import { z } from 'zod';
import type { Slice } from '../../content/tree/outline.js';
import { type PageValues, sameText } from '../pages/page-values.js';
import { type EditorDb, type EditorTables, nextId } from '../tables.js';
import type { Action } from './log.js';

export type VersionInfo = Omit<EditorTables['editor_versions'], 'fields'>;

/** A page in one language as it was at one time. A deletion has no values. */
export interface Version extends VersionInfo {
  readonly values: PageValues | undefined;
}

export interface Revision {
  readonly internalId: number;
  readonly lang: string;
  readonly author: string;
  readonly action: Action;
  readonly before: PageValues | undefined;
  readonly after: PageValues | undefined;
}

const values = z.record(z.string(), z.string());

/**
 * Stores `after` as a version. If `before` came from seed files or SQL and so has no version yet, it is stored first.
 */
export async function keepVersion(db: EditorDb, { before, after, ...revision }: Revision): Promise<void> {
  const keep = async (
    fields: PageValues | undefined,
    origin: Pick<VersionInfo, 'author' | 'action'>,
  ): Promise<void> => {
    const row = { ...revision, ...origin, at: Date.now(), fields: fields ? JSON.stringify(fields) : null };
    await db
      .insertInto('editor_versions')
      .values({ ...row, id: await nextId(db, 'editor_versions') })
      .execute();
  };
  const latest = (await versionBefore(db, revision))?.values;
  if (before && !(latest && sameText(latest, before))) await keep(before, { author: null, action: 'found' });
  await keep(after, revision);
}

/** Lists the versions of a page in all its languages, the newest first. */
export function listVersions(db: EditorDb, internalId: number, { offset, limit }: Slice): Promise<VersionInfo[]> {
  return db
    .selectFrom('editor_versions')
    .select(['id', 'internalId', 'lang', 'at', 'author', 'action'])
    .where('internalId', '=', internalId)
    .orderBy('id', 'desc')
    .limit(limit)
    .offset(offset)
    .execute();
}

export async function findVersion(db: EditorDb, internalId: number, id: number): Promise<Version | undefined> {
  const own = db.selectFrom('editor_versions').selectAll().where('internalId', '=', internalId);
  return parse(await own.where('id', '=', id).executeTakeFirst());
}

/** Finds the version of the same page and language before the one with this id. Without an id, it finds the latest. */
export async function versionBefore(
  db: EditorDb,
  { internalId, lang, id }: { internalId: number; lang: string; id?: number },
): Promise<Version | undefined> {
  const all = db
    .selectFrom('editor_versions')
    .selectAll()
    .where('internalId', '=', internalId)
    .where('lang', '=', lang);
  const earlier = id === undefined ? all : all.where('id', '<', id);
  return parse(await earlier.orderBy('id', 'desc').limit(1).executeTakeFirst());
}

function parse(row: EditorTables['editor_versions'] | undefined): Version | undefined {
  return row && { ...row, values: row.fields === null ? undefined : values.parse(JSON.parse(row.fields)) };
}
