import { keyOf } from '../../../content/writing/keys.js';
import type { Value } from '../../../db/tables.js';
import type { Lock } from '../../lock/lock.js';
import { fingerprint } from '../../merging/fingerprints.js';
import type { Memory } from '../../merging/memory.js';
import type { StoredSite } from '../stored-site.js';
import { type FilePage, pageIdOf } from './page-tree.js';

/** A body identifies a page only from this length on, because unrelated pages may well share a shorter one. */
const TELLING_BODY = 80;

export interface Evidence {
  readonly stored: StoredSite;
  readonly memory: Memory;
  readonly lock: Lock;
  /** The source that each page had when it was last seeded, by id. */
  readonly sources: ReadonlyMap<number, string>;
  readonly statedIds: ReadonlyMap<FilePage, number>;
  /** Every id that a file states. */
  readonly stated: ReadonlySet<Value | undefined>;
  /** The ids that the lock file gives. */
  readonly locked: ReadonlyMap<FilePage, number>;
}

/** Finds the id under which the database has each page, even if its files have been renamed or moved. */
export async function recognisePages(pages: readonly FilePage[], evidence: Evidence): Promise<Map<FilePage, number>> {
  const { stored, memory, lock, sources, statedIds, stated, locked } = evidence;
  const former = new Map<FilePage, number>();
  const taken = new Set<number>();
  const match = (page: FilePage, id: number | undefined): void => {
    if (id === undefined || former.has(page) || taken.has(id)) return;
    former.set(page, id);
    taken.add(id);
  };
  const idsBySource = new Map([...sources].map(([id, source]) => [source, id]));
  // A file that states an id which was also stated at the last seed is that page, whatever the file is called now.
  for (const [page, id] of statedIds) if (memory.statedId(id)) match(page, id);
  // A file is also the same page if the lock file lists it under the name that was last seeded.
  for (const [page, id] of locked) if (lock.knows(id, sources.get(id))) match(page, id);
  for (const page of pages) match(page, idsBySource.get(page.source));
  for (const [page, id] of locked) if (sources.has(id) && !statedIds.has(page)) match(page, id);

  const strangers = pages.filter((page) => !former.has(page) && !statedIds.has(page));
  if (strangers.length === 0 || stored.structure.size === 0) return former;
  const byContent = idsByContent(sources, stored, memory);
  const byUrl = await stored.pagesAt(strangers.flatMap(urlsOf));
  const claims = new Map<string, number>();
  for (const trait of strangers.flatMap(traitsOf)) claims.set(trait, (claims.get(trait) ?? 0) + 1);
  const recognise = (page: FilePage): void => {
    const parentId = page.parent && former.get(page.parent);
    const candidates = [
      ...traitsOf(page).map((trait) => (claims.get(trait) === 1 ? byContent.get(trait) : undefined)),
      parentId === undefined ? undefined : idsBySource.get(`${sources.get(parentId)}/${page.name}`),
      ...urlsOf(page).map((url) => byUrl.get(url)?.internalId),
    ];
    for (const id of candidates) if (!stated.has(id)) match(page, id);
  };
  strangers.forEach(recognise);

  // A folder without a page of its own has no text to compare, so it is recognised by the pages in it.
  for (const page of pages.toReversed()) {
    const folder = sources.get(former.get(page) ?? -1)?.replace(/\/?[^/]*$/, '');
    const id = folder ? idsBySource.get(folder) : undefined;
    if (page.parent?.versions.size === 0 && !stated.has(id)) match(page.parent, id);
  }
  strangers.filter((page) => !former.has(page)).forEach(recognise);
  return former;
}

function urlsOf(page: FilePage): string[] {
  return [...page.versions.keys()].map((lang) => pageIdOf(page, lang));
}

/** Returns the traits by which a new file is recognised as a page whose file has disappeared. */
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

/** Maps each trait to the seeded page that had it. A trait that several pages had identifies none of them. */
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
