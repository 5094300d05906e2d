import path from 'node:path';
import { type Prepared, slot } from '../../db/queries.js';
import type { MaybePromise } from '../maybe-promise.js';
import { readPageFileName, sourceOf } from '../page-file-name.js';
import type { Snapshot } from '../snapshot.js';

const filesOfPage: Prepared<{ name: string }> = (db) =>
  db
    .selectFrom('page_files')
    .select('name')
    .where('internalId', '=', slot<number>(0))
    .orderBy('former')
    .orderBy('name');

const pageWithFile: Prepared<{ internalId: number }> = (db) =>
  db
    .selectFrom('page_files')
    .select('internalId')
    .where('name', 'in', [slot<string>(0), slot<string>(1)])
    .orderBy('former');

const filesLike: Prepared<{ name: string; internalId: number }> = (db) =>
  db.selectFrom('page_files').select(['name', 'internalId']).where('name', 'like', slot<string>(0)).orderBy('former');

/**
 * The id of the page that a link to a page file means, such as `../about/team.de.md` in the page `from`. The link is
 * decoded and has no fragment. Former names count too, so it still leads there after either file has been moved.
 */
export function pageOfFileLink(
  snapshot: Snapshot,
  from: number | null,
  link: string,
): MaybePromise<number | undefined> {
  const { queries, languages, memo } = snapshot;
  if (!queries.schema.has('page_files')) return undefined;
  return memo.get(['file link', from, link], async () => {
    for (const folder of await foldersOfPage(snapshot, link.startsWith('/') ? null : from)) {
      const file = path.posix.join('/', folder, link.normalize()).slice(1);
      const source = readPageFileName(file, (tag) => languages.find(tag) !== undefined)?.path.join('/');
      if (source === undefined) continue;
      const [found] = await queries.run(pageWithFile, source, path.posix.join(source, 'index'));
      if (found) return found.internalId;
    }
    return undefined;
  });
}

/** The id of the page that has a file called `name` in some folder. If several pages have one, there is no answer. */
export function pageOfFileName({ queries, memo }: Snapshot, name: string): MaybePromise<number | undefined> {
  if (!queries.schema.has('page_files')) return undefined;
  return memo.get(['file name', name], async () => {
    const alike = await queries.run(filesLike, `%/${name.replaceAll('\\', '_')}%`);
    const named = alike.filter((row) => row.name.endsWith(`/${name}`) || row.name.endsWith(`/${name}/index`));
    return named.every((row) => row.internalId === named[0]?.internalId) ? named[0]?.internalId : undefined;
  });
}

/** The folders that a page's files are in, and then those that they once were in. */
export async function foldersOfPage({ queries }: Snapshot, internalId: number | null): Promise<Set<string>> {
  const own = internalId === null ? [] : await queries.run(filesOfPage, internalId);
  // A page that was made in the editor has no file, so its links start at the top.
  return new Set(own.length > 0 ? own.map(({ name }) => path.posix.dirname(name)) : ['.']);
}

/** Where a path under `seeds/pages/` is now, if it leads into the folder of a page that has been moved or renamed. */
export async function presentPath({ queries }: Snapshot, file: string): Promise<string | undefined> {
  for (let folder = path.posix.dirname(file); folder !== '.'; folder = path.posix.dirname(folder)) {
    const [page] = await queries.run(pageWithFile, folder, `${folder}/index`);
    const [present] = page ? await queries.run(filesOfPage, page.internalId) : [];
    if (present) return path.posix.join(sourceOf(present.name), file.slice(folder.length + 1));
  }
  return undefined;
}
