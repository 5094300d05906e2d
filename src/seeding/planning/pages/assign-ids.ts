import { sourceOf } from '../../../content/page-file-name.js';
import { ASSIGNED_IDS, scatteredId } from '../../../content/writing/assigned-ids.js';
import type { Value } from '../../../db/tables.js';
import type { Review } from '../../findings.js';
import type { Lock } from '../../lock/lock.js';
import type { Memory } from '../../merging/memory.js';
import type { StoredSite } from '../stored-site.js';
import { type FilePage, isNotFoundPage } from './page-tree.js';
import { recognisePages } from './recognise-pages.js';

export interface IdContext {
  readonly stored: StoredSite;
  readonly memory: Memory;
  readonly lock: Lock;
  readonly status404: number;
  /** The ids of the rows in `structure` files. */
  readonly listed: ReadonlySet<Value | undefined>;
  readonly review: Review;
}

export interface AssignedIds {
  readonly ids: ReadonlyMap<FilePage, number>;
  /** Pages whose stored id has to change, from old to new. */
  readonly renumbered: ReadonlyMap<number, number>;
}

/**
 * Gives each page its id, and updates the ids in the lock file. A page gets the first of these that exists: the id that
 * its file states, its id in the lock file, its id in the database, the id that it had before it was removed, a new id.
 */
export async function assignIds(pages: readonly FilePage[], context: IdContext): Promise<AssignedIds> {
  const { stored, memory, lock, status404, listed, review } = context;
  const ids = statedIds(pages, context);
  const stated = new Set([...ids.values(), ...listed, status404]);
  const sources = pages.length > 0 ? memory.sources() : new Map<number, string>();
  const locked = lockedIds(pages, lock, sources);
  const former = await recognisePages(pages, { stored, memory, lock, sources, statedIds: ids, stated, locked });

  const taken = new Set(stated);
  const give = (idOf: (page: FilePage) => number | undefined): void => {
    for (const page of pages) {
      const id = ids.has(page) ? undefined : idOf(page);
      if (id === undefined || taken.has(id)) continue;
      ids.set(page, id);
      taken.add(id);
    }
  };
  // A file that was renamed to the name of a page that was removed long ago must not get that page's id.
  const isRenamed = (page: FilePage): boolean => {
    const had = former.get(page);
    return had !== undefined && lock.knows(had, sources.get(had)) && !lock.knows(had, page.source);
  };
  give((page) => (isRenamed(page) && !stored.structure.has(locked.get(page) ?? -1) ? undefined : locked.get(page)));
  give((page) => former.get(page));

  const remembered = new Set(former.values());
  const isFree = (id: number): boolean => !taken.has(id) && !stored.structure.has(id) && !remembered.has(id);
  const away = lock.idsBySource(false);
  for (const { name, internalId } of stored.names)
    away.set(sourceOf(name), [...(away.get(sourceOf(name)) ?? []), internalId]);
  give((page) => away.get(page.source)?.find(isFree));

  give(lock.exists ? scattered(lock, isFree) : inSequence(context, isFree));

  for (const [page, id] of ids) {
    const had = locked.get(page) ?? former.get(page);
    if (had === undefined || stated.has(id) || !stated.has(had)) continue;
    review.warnings.add({ file: page.file }, `Its id ${had} is now stated elsewhere, so it gets the id ${id}.`);
  }

  const renumbered = renumberings(ids, former, stored);
  const relocked = [...locked].filter(([page, id]) => id !== ids.get(page) && !isRenamed(page));
  lock.renumber(new Map(relocked.map(([page, id]) => [id, ids.get(page) ?? id])));
  return { ids, renumbered };
}

function statedIds(pages: readonly FilePage[], { status404, review }: IdContext): Map<FilePage, number> {
  const ids = new Map<FilePage, number>();
  for (const page of pages) {
    const { row, places } = page.structure;
    if (isNotFoundPage(page) && places.internalId && (row.internalId ?? status404) !== status404) {
      review.faults.add(places.internalId, `The not-found page has the id ${status404} (the config key status404).`);
    }
    const stated = isNotFoundPage(page) ? status404 : row.internalId;
    if (typeof stated === 'number') ids.set(page, stated);
  }
  return ids;
}

/** The id that the lock gives each page. After a merge of branches two pages may claim one id, and only one gets it. */
function lockedIds(
  pages: readonly FilePage[],
  lock: Lock,
  sources: ReadonlyMap<number, string>,
): Map<FilePage, number> {
  const bySource = lock.idsBySource(true);
  const unlisted = new Set(pages.map(({ source }) => source).filter((source) => !bySource.has(source)));
  const seeded = new Set(sources.values());
  const claims = pages.flatMap((page) =>
    (bySource.get(page.source) ?? [])
      // A lock file that could not be written still has the old name of a page, which another page may have taken.
      .filter((id) => !(seeded.has(page.source) && unlisted.has(sources.get(id) ?? '\0')))
      .map((id) => ({ page, id, agrees: Number(sources.get(id) === page.source) })),
  );
  const [locked, used] = [new Map<FilePage, number>(), new Set<number>()];
  for (const { page, id } of claims.sort((a, b) => b.agrees - a.agrees)) {
    if (locked.has(page) || used.has(id)) continue;
    locked.set(page, id);
    used.add(id);
  }
  return locked;
}

/** Derives each new id from the page's name, so that two machines that see the same new file give it the same id. */
function scattered(lock: Lock, isFree: (id: number) => boolean): (page: FilePage) => number {
  return ({ source }) => scatteredId(source, (id) => !isFree(id) || lock.names.has(id));
}

/** Without a lock file, ids count up from the highest that was ever assigned. */
function inSequence({ stored, memory }: IdContext, isFree: (id: number) => boolean): () => number {
  let last = Math.max(ASSIGNED_IDS.first - 1, memory.lastId);
  for (const id of stored.structure.keys()) if (id > last && id < ASSIGNED_IDS.below) last = id;
  return () => {
    do last++;
    while (!isFree(last));
    memory.lastId = last;
    return last;
  };
}

/** Finds the pages whose id changes. A page's rows move to the new id, unless rows that stay have that id already. */
function renumberings(
  ids: ReadonlyMap<FilePage, number>,
  former: ReadonlyMap<FilePage, number>,
  stored: StoredSite,
): Map<number, number> {
  const moves = new Map<number, number>();
  for (const [page, had] of former) if (ids.get(page) !== had) moves.set(had, ids.get(page) ?? had);
  for (let size = -1; size !== moves.size; ) {
    size = moves.size;
    for (const [from, to] of moves) if (stored.structure.has(to) && !moves.has(to)) moves.delete(from);
  }
  return moves;
}
