import path from 'node:path';
import { batches } from '../../content/writing/keys.js';
import { insertRows } from '../../content/writing/stored-rows.js';
import type { Queries } from '../../db/queries.js';
import type { Tables } from '../../db/tables.js';
import type { FilePage } from '../planning/pages/page-tree.js';
import type { Lock } from './lock.js';

/** The longest name that the table `page_files` holds on every database. */
const MAX_BYTES = 768;

export type StoredName = Tables['page_files'];

/** The names of a page's files, without language and extension. A folder with no page goes by that of its index. */
export function namesOf({ source, versions }: FilePage): string[] {
  const names = [...versions.values()].map((version) => version.source.name);
  return names.length > 0 ? [...new Set(names)] : [path.posix.join(source, 'index')];
}

export async function storedNames({ db, schema }: Queries): Promise<StoredName[]> {
  return schema.has('page_files') ? db.selectFrom('page_files').select(['name', 'internalId', 'former']).execute() : [];
}

/** Copies the lock's names into the database, where links to page files are looked up. No name is ever forgotten. */
export async function storeNames(queries: Queries, lock: Lock, pages: ReadonlyMap<number, FilePage>): Promise<void> {
  if (!queries.schema.has('page_files')) return;
  const stored = new Map((await storedNames(queries)).map((row) => [row.name, row]));
  const wanted = new Map([...stored].map(([name, row]) => [name, { ...row, former: 1 }]));
  const claims = [...lock.names].flatMap(([internalId, names]) =>
    [...names].map(([name, isPresent]) => ({
      name,
      internalId,
      strength: pages.has(internalId) ? 1 + Number(isPresent) : 0,
    })),
  );
  for (const { name, internalId, strength } of claims.sort(
    (a, b) => a.strength - b.strength || a.internalId - b.internalId,
  )) {
    if (Buffer.byteLength(name) <= MAX_BYTES) wanted.set(name, { name, internalId, former: Number(strength < 2) });
  }
  const changed = [...wanted.values()].filter(
    ({ name, internalId, former }) =>
      stored.get(name)?.internalId !== internalId || stored.get(name)?.former !== former,
  );
  for (const rows of batches(changed)) {
    await queries.db
      .deleteFrom('page_files')
      .where(
        'name',
        'in',
        rows.map(({ name }) => name),
      )
      .execute();
    await insertRows(queries.db, 'page_files', rows);
  }
}
