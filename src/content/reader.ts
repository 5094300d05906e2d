import type { Value } from '../db/tables.js';
import type { CaseInsensitiveMap } from './case-insensitive-map.js';
import type { ItemRow } from './collections/item-row.js';
import { type Collection, collectionsOf } from './collections/reading/collections.js';
import { itemRows } from './collections/reading/item-rows.js';
import { type Listing, listingOf } from './collections/reading/listing.js';
import { typedTerms } from './collections/reading/typed-terms.js';
import type { Language } from './languages/language.js';
import type { Languages } from './languages/languages.js';
import type { Position } from './lineage.js';
import type { MaybePromise } from './maybe-promise.js';
import { homeOf, linkedPage, type Translations, translationsOf } from './reading/links.js';
import { mediaFile } from './reading/media-files.js';
import {
  type MenuEntry,
  type MenuLevel,
  type MenuRequest,
  menuAt,
  menuBelow,
  menuTrail,
  ownEntry,
} from './reading/menus.js';
import { findLikely, findSpelling } from './reading/near-pages.js';
import { pageOfFileLink, pageOfFileName } from './reading/page-files.js';
import { findPage, findPageByKey, isTaken, type PageLink, type PageRecord } from './reading/pages.js';
import { findRedirect } from './reading/redirects.js';
import { type Loops, loops, values } from './reading/texts.js';
import type { Snapshot } from './snapshot.js';
import type { StoredUpload } from './uploads.js';

/**
 * The questions that a render may ask of the database. A render has a reader of its own and no other way to query,
 * so the calls of these methods are all that its output depends on. Unless a method says otherwise, it sees only
 * published pages. One that returns a `MaybePromise` answers without a promise when the snapshot's memo has the answer.
 */
export class Reader {
  readonly #snapshot: Snapshot;

  constructor(snapshot: Snapshot) {
    this.#snapshot = snapshot;
  }

  get languages(): Languages {
    return this.#snapshot.languages;
  }

  /** The moment when the next scheduled page appears or disappears, after which any answer may be wrong. */
  get validUntil(): number | undefined {
    return this.#snapshot.validUntil;
  }

  /** Whether the table `pages` has a column of this name. */
  hasField(name: string): boolean {
    return this.#snapshot.queries.schema.has('pages', name);
  }

  /** The page with exactly this pageId. */
  page(pageId: string): Promise<PageRecord | undefined> {
    return findPage(this.#snapshot, pageId);
  }

  pageByKey(language: Language, internalId: Value): Promise<PageRecord | undefined> {
    return findPageByKey(this.#snapshot, language, internalId);
  }

  /** Whether any page has this pageId, even one that is not published. */
  isTaken(pageId: string): Promise<boolean> {
    return isTaken(this.#snapshot, pageId);
  }

  /** The page whose pageId differs from `path` only in slashes, case or the way accents are composed. */
  anySpelling(path: string): Promise<PageLink | undefined> {
    return findSpelling(this.#snapshot, path);
  }

  /** Like `anySpelling` but quicker, because it tries only the most likely spellings of a path with tidy slashes. */
  likelySpelling(path: string): Promise<PageLink | undefined> {
    return findLikely(this.#snapshot, path);
  }

  /** The page that a row of `redirects` leads to from `path`. */
  redirectFrom(path: string): Promise<PageLink | undefined> {
    return findRedirect(this.#snapshot, path);
  }

  /** The pageIds of a page by language. It queries every time, which suits the page that is being rendered. */
  translationsOf(internalId: Value): Promise<Translations> {
    return translationsOf(this.#snapshot, internalId);
  }

  /** Like `translationsOf`, but kept in the memo, which suits a page that many others link to. */
  linkedPage(internalId: Value): MaybePromise<Translations> {
    return linkedPage(this.#snapshot, internalId);
  }

  /** The pageId of a language's home page. It is never the not-found page, whose internalId is `status404`. */
  homeOf(language: Language, status404: Value): MaybePromise<string | undefined> {
    return homeOf(this.#snapshot, language, status404);
  }

  /** The internalId, published or not, that a link such as `../team.md` in the body of the page `from` means. */
  pageOfFileLink(from: number | null, link: string): MaybePromise<number | undefined> {
    return pageOfFileLink(this.#snapshot, from, link);
  }

  /** The internalId, published or not, of the only page that has a file of this name in some folder. */
  pageOfFileName(name: string): MaybePromise<number | undefined> {
    return pageOfFileName(this.#snapshot, name);
  }

  /** The file of the library that `/uploads/NAME`, or a path relative to the page `from`, means in this language. */
  mediaFile(from: number | null, language: Language, path: string): MaybePromise<StoredUpload | undefined> {
    return mediaFile(this.#snapshot, from, language, path);
  }

  /** The menu items that have this lineage. */
  menuAt(request: MenuRequest, lineage: string): MaybePromise<MenuLevel> {
    return menuAt(this.#snapshot, request, lineage);
  }

  /** The menu items below `parent`, along with those below its neighbours. */
  menuBelow(request: MenuRequest, parent: MenuEntry): MaybePromise<MenuLevel> {
    return menuBelow(this.#snapshot, request, parent);
  }

  /** The pages on the way to `lineage`, the topmost first. */
  menuTrail(request: MenuRequest, lineage: string): MaybePromise<MenuEntry[]> {
    return menuTrail(this.#snapshot, request, lineage);
  }

  /** A page that has been read already, as a menu item. */
  menuEntryOf(request: MenuRequest, page: PageRecord, position: Position): MenuEntry {
    return ownEntry(this.#snapshot, request, page, position);
  }

  /** The values that a page can use, in the order in which to search them: its own, shared ones, then fallbacks. */
  values(language: Language, internalId: Value): MaybePromise<CaseInsensitiveMap<Value>[]> {
    return values.layers(this.#snapshot, language, internalId);
  }

  /** The loops that a page can use, in the same order as `values`. */
  loops(language: Language, internalId: Value): MaybePromise<Loops[]> {
    return loops.layers(this.#snapshot, language, internalId);
  }

  /** The site's collections, each with the place of its section, whether or not that is published. */
  collections(): MaybePromise<readonly Collection[]> {
    return collectionsOf(this.#snapshot);
  }

  /** The order and the terms of a collection's items. */
  listing(collection: Collection, language: Language): MaybePromise<Listing> {
    return listingOf(this.#snapshot, collection, language);
  }

  /** Some fields of some items of a collection, in the order of `ids`. */
  itemRows(language: Language, ids: readonly number[], fields: readonly string[]): Promise<ItemRow[]> {
    return itemRows(this.#snapshot, language, ids, fields);
  }

  /** The terms that each of these items gives for a field of `groupBy`, as they were typed. */
  typedTerms(language: Language, ids: readonly number[], field: string): Promise<Map<number, string[]>> {
    return typedTerms(this.#snapshot, language, ids, field);
  }
}
