import { ASSIGNED_IDS } from '../../../content/writing/assigned-ids.js';
import { keyOf } from '../../../content/writing/keys.js';
import type { Value } from '../../../db/tables.js';
import type { Review } from '../../findings.js';
import { fingerprint } from '../../merging/fingerprints.js';
import type { Memory } from '../../merging/memory.js';
import type { StoredSite } from '../stored-site.js';
import { type FilePage, isNotFoundPage, pageIdOf } from './page-tree.js';

/** A shorter body may well be shared by two pages that have nothing to do with each other. */
const TELLING_BODY = 80;

export interface IdContext {
  readonly stored: StoredSite;
  readonly memory: Memory;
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

/** Gives each page its stated id, else the one that it had, under this name or another, else a new one. */
export async function assignIds(pages: readonly FilePage[], context: IdContext): Promise<AssignedIds> {
  const { stored, memory, status404, listed, review } = context;
  const ids = new Map<FilePage, number>();
  for (const page of pages) {
    const { row, places } = page.structure;
    if (isNotFoundPage(page) && places.internalId && (row.internalId ?? status404) !== status404) {
      review.faults.add(places.internalId, `The not-found page has the id ${status404} (the config key status404).`);
    }
    const stated = isNotFoundPage(page) ? status404 : row.internalId;
    if (typeof stated === 'number') ids.set(page, stated);
  }
  const stated = new Set([...ids.values(), ...listed, status404]);
  const former = await formerIds(pages, ids, stated, context);

  let last = Math.max(ASSIGNED_IDS.first - 1, memory.lastId);
  for (const id of stored.structure.keys()) if (id > last && id < ASSIGNED_IDS.below) last = id;
  const remembered = new Set(former.values());
  for (const page of pages) {
    if (ids.has(page)) continue;
    const had = former.get(page);
    if (had !== undefined && !stated.has(had)) {
      ids.set(page, had);
      continue;
    }
    do last++;
    while (stated.has(last) || stored.structure.has(last) || remembered.has(last));
    ids.set(page, last);
    memory.lastId = last;
    if (had !== undefined)
      review.warnings.add({ file: page.file }, `Its id ${had} is now stated elsewhere, so it gets the id ${last}.`);
  }
  return { ids, renumbered: renumberings(ids, former, stored) };
}

/** A page takes its rows along to a new id, unless rows that are staying have that id. */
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

async function formerIds(
  pages: readonly FilePage[],
  ids: ReadonlyMap<FilePage, number>,
  stated: ReadonlySet<Value | undefined>,
  { stored, memory }: IdContext,
): Promise<Map<FilePage, number>> {
  const former = new Map<FilePage, number>();
  if (pages.length === 0) return former;
  const sources = memory.sources();
  const taken = new Set<number>();
  const match = (page: FilePage, id: number | undefined): void => {
    if (id === undefined || former.has(page) || taken.has(id)) return;
    former.set(page, id);
    taken.add(id);
  };
  const idsBySource = new Map([...sources].map(([id, source]) => [source, id]));
  // A page that states an id which it has had all along is that page, whatever its file is called now.

  for (const [page, id] of ids) if (memory.statedId(id)) match(page, id);
  for (const page of pages) match(page, idsBySource.get(page.source));

  const strangers = pages.filter((page) => !former.has(page) && !ids.has(page));
  if (strangers.length === 0 || stored.structure.size === 0) return former;
  const byContent = idsByContent(sources, stored, memory);
  const byUrl = await stored.pagesAt(strangers.flatMap(urlsOf));
  const claims = new Map<string, number>();
  for (const trait of strangers.flatMap(traitsOf)) claims.set(trait, (claims.get(trait) ?? 0) + 1);
  for (const page of strangers) {
    const parentId = page.parent && former.get(page.parent);
    const candidates = [
      ...traitsOf(page).map((trait) => (claims.get(trait) === 1 ? byContent.get(trait) : undefined)),
      parentId === undefined ? undefined : idsBySource.get(`${sources.get(parentId)}/${page.name}`),
      ...urlsOf(page).map((url) => byUrl.get(url)?.internalId),
    ];
    for (const id of candidates) if (!stated.has(id)) match(page, id);
  }
  return former;
}

function urlsOf(page: FilePage): string[] {
  return [...page.versions.keys()].map((lang) => pageIdOf(page, lang));
}

/** What makes a file the same page as one that has gone. */
function traitsOf(page: FilePage): string[] {
  return [...page.versions].flatMap(([lang, { pages }]) => {
    const { title = null, body = null } = pages.row;
    const all = traits(lang, page.name, fingerprint(title), fingerprint(body));
    return String(body).length < TELLING_BODY ? all.slice(0, -1) : all;
  });
}

function traits(lang: string, name: string, title: Value | undefined, body: Value | undefined): string[] {
  const all = [{ title, body }, ...(title ? [{ name, title }] : []), { body }];
  return title || body ? all.map((trait) => lang + JSON.stringify(trait)) : [];
}

/** A trait that two pages had tells nothing. */
function idsByContent(
  sources: ReadonlyMap<number, string>,
  stored: StoredSite,
  memory: Memory,
): Map<string, number | undefined> {
  const found = new Map<string, number | undefined>();
  for (const [internalId, source] of sources) {
    for (const { lang } of stored.languages) {
      const { title = null, body = null } =
        memory.get('pages', keyOf('pages', { lang: lang ?? null, internalId }))?.fields ?? {};
      for (const trait of traits(String(lang), source.replace(/.*\//s, ''), title, body)) {
        found.set(trait, found.has(trait) ? undefined : internalId);
      }
    }
  }
  return found;
}
