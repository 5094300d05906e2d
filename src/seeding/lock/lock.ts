import { sourceOf } from '../../content/page-file-name.js';

/** A page in one language. */
export interface PageKey {
  readonly lang: string;
  readonly internalId: number;
}

/** The id of a page's parent, or the empty text at the top of the tree. */
export type LockedParent = number | '';

/** A place among siblings that the database chose: for a page, or with no id for nobody. */
export interface Pin {
  readonly parent: LockedParent;
  readonly rank: number;
  readonly id: number | undefined;
}

/** What `seeds/pagelookup.lock` says: the facts about a site that none of its other files states. */
export class Lock {
  /** For each id, the names that its files have (true) or once had (false). A page that is gone keeps its entry. */
  readonly names = new Map<number, Map<string, boolean>>();
  /** The pages that each former address leads to. Only a merge of two branches gives a path more than one. */
  readonly addresses = new Map<string, PageKey[]>();
  pins: Pin[] = [];
  /** Lines that a later release wrote. They are kept as they are. */
  readonly unknown: string[] = [];

  /** A folder that has no lock file has an empty lock with `exists` off. */
  constructor(readonly exists = true) {}

  addName(id: number, name: string, isPresent: boolean): void {
    const names = this.names.get(id) ?? new Map<string, boolean>();
    this.names.set(id, names.set(name, isPresent || names.get(name) === true));
  }

  /** The ids that each source has, or with `isPresent` off had, in a fixed order. */
  idsBySource(isPresent: boolean): Map<string, number[]> {
    const ids = new Map<string, number[]>();
    for (const [id, names] of [...this.names].sort(([a], [b]) => a - b)) {
      for (const [name, present] of names) {
        if (present === isPresent) ids.set(sourceOf(name), [...(ids.get(sourceOf(name)) ?? []), id]);
      }
    }
    return ids;
  }

  /** Whether this page has, or ever had, this source. */
  knows(id: number, source: string | undefined): boolean {
    return [...(this.names.get(id)?.keys() ?? [])].some((name) => sourceOf(name) === source);
  }

  /** The last part of the name that a page has, or had when its files went away. */
  nameOf(id: number): string | undefined {
    const [name] = [...(this.names.get(id) ?? [])].find(([, isPresent]) => isPresent) ?? [];
    return name === undefined ? undefined : sourceOf(name).replace(/.*\//s, '');
  }

  /** Notes the names that these pages have now. Their other names, and other pages' claims to these, become former. */
  rename(namesById: ReadonlyMap<number, readonly string[]>): void {
    const sources = new Set([...namesById.values()].flat().map(sourceOf));
    for (const [id, names] of this.names) {
      for (const name of names.keys()) if (namesById.has(id) || sources.has(sourceOf(name))) names.set(name, false);
    }
    for (const [id, names] of namesById) for (const name of names) this.addName(id, name, true);
  }

  /** Moves all that is known of some pages to other ids, from old to new. */
  renumber(moves: ReadonlyMap<number, number>): void {
    const moved = <Id>(id: Id): Id | number => (typeof id === 'number' ? (moves.get(id) ?? id) : id);
    const names = [...this.names];
    this.names.clear();
    for (const [id, own] of names) for (const [name, isPresent] of own) this.addName(moved(id), name, isPresent);
    for (const [path, pages] of this.addresses) {
      this.addresses.set(
        path,
        pages.map(({ lang, internalId }) => ({ lang, internalId: moved(internalId) })),
      );
    }
    this.pins = this.pins.map(({ parent, rank, id }) => ({ parent: moved(parent), rank, id: moved(id) }));
  }
}
