import type { Collection } from '../../content/collections/reading/collections.js';
import type { Listing } from '../../content/collections/reading/listing.js';
import { feedPath, idsOnScreen, type Screen, screenCount, screenPath } from '../../content/collections/screen.js';
import { type Term, termKey } from '../../content/collections/terms.js';
import { lazily } from '../../content/maybe-promise.js';
import type { ObjectContext } from '../object-context.js';
import { CollectionItem } from './collection-item.js';
import { type Pager, pagerOf } from './pager.js';
import { TermLink } from './term-link.js';

/** `latest` gives no more items than this, so that one query can fetch them. */
const MAX_LATEST = 500;

/** `collection.NAME`: one collection, as the page that is being filled sees it. */
export class CollectionView {
  readonly #context: ObjectContext;
  readonly #collection: Collection;
  /** On any page that is not one of this collection's screens, it is the first. */
  readonly #screen: Screen;
  readonly #listing: () => Listing | Promise<Listing>;

  constructor(context: ObjectContext, collection: Collection) {
    const { reader, page } = context;
    this.#context = context;
    this.#collection = collection;
    this.#listing = lazily(() => reader.listing(collection, page.language));
    // Collections that share a section share its numbered screens, but a term belongs to one of them.
    const { screen } = page;
    const isShown = screen?.term
      ? screen.collection.name === collection.name
      : page.internalId === collection.sectionId;
    this.#screen = { term: undefined, number: 1, ...(isShown ? screen : undefined), collection };
  }

  async items(...columns: unknown[]): Promise<CollectionItem[]> {
    return this.#itemsWith(idsOnScreen(this.#screen, await this.#listing()), columns);
  }

  async latest(count: unknown, ...columns: unknown[]): Promise<CollectionItem[]> {
    const wanted = Math.min(Math.max(Number(String(count)) || 0, 0), MAX_LATEST);
    return this.#itemsWith((await this.#listing()).ids.slice(0, wanted), columns);
  }

  /** The item that comes before this page in the collection's order. */
  before(...columns: unknown[]): Promise<CollectionItem | undefined> {
    return this.#neighbour(-1, columns);
  }

  after(...columns: unknown[]): Promise<CollectionItem | undefined> {
    return this.#neighbour(1, columns);
  }

  get pager(): Promise<Pager> {
    const { term, number } = this.#screen;
    return Promise.all([this.#listing(), this.#section()]).then(([listing, section]) =>
      pagerOf(number, screenCount(this.#screen, listing), (other) => this.#url(section, { term, number: other })),
    );
  }

  async terms(field: unknown): Promise<TermLink[]> {
    const terms = (await this.#listing()).terms.get(this.#groupNamed(field));
    return this.#links([...(terms?.values() ?? [])]);
  }

  get term(): Promise<TermLink | undefined> | undefined {
    const { term } = this.#screen;
    return term && this.#links([term]).then(([link]) => link);
  }

  /** The terms of this page, if it is an item. */
  async termsOf(field: unknown): Promise<TermLink[]> {
    const id = this.#context.page.internalId;
    if (id === null || !(await this.#listing()).ids.includes(id)) return [];
    return (await this.#termsById([id], this.#groupNamed(field))).get(id) ?? [];
  }

  /** The URL of the section. */
  get url(): Promise<string | undefined> {
    return this.#section().then((section) => this.#url(section, { term: undefined, number: 1 }));
  }

  get feed(): Promise<string | undefined> {
    return this.#section().then((section) => section && this.#context.urls.path(feedPath(section)));
  }

  async #neighbour(step: number, columns: readonly unknown[]): Promise<CollectionItem | undefined> {
    const { ids } = await this.#listing();
    const own = ids.indexOf(this.#context.page.internalId ?? Number.NaN);
    const id = own < 0 ? undefined : ids[own + step];
    return id === undefined ? undefined : (await this.#itemsWith([id], columns))[0];
  }

  async #itemsWith(ids: readonly number[], columns: readonly unknown[]): Promise<CollectionItem[]> {
    const context = this.#context;
    // As in a menu, one argument may name several columns.
    const fields = columns.flatMap((column) => String(column).split(',')).map((name) => name.trim());
    const rows = await context.reader.itemRows(context.page.language, ids, fields);
    // The first item that is asked for its terms loads those of all.
    const loaded = new Map<string, Promise<Map<number, TermLink[]>>>();
    const termsOf = async (id: number, field: unknown): Promise<TermLink[]> => {
      const group = this.#groupNamed(field);
      if (!loaded.has(group)) loaded.set(group, this.#termsById(ids, group));
      return (await loaded.get(group))?.get(id) ?? [];
    };
    return rows.map((row) => new CollectionItem(context, row, termsOf));
  }

  async #termsById(ids: readonly number[], group: string): Promise<Map<number, TermLink[]>> {
    const { reader, page } = this.#context;
    const known = (await this.#listing()).terms.get(group);
    const links = new Map<number, TermLink[]>();
    for (const [id, texts] of known ? await reader.typedTerms(page.language, ids, group) : []) {
      const terms = new Set(texts.flatMap((text) => known?.get(termKey(text, page.language)) ?? []));
      links.set(id, await this.#links([...terms]));
    }
    return links;
  }

  async #links(terms: readonly Term[]): Promise<TermLink[]> {
    const section = await this.#section();
    return terms.map((term) => {
      const current = term.field === this.#screen.term?.field && term.slug === this.#screen.term.slug;
      return new TermLink(term, this.#url(section, { term, number: 1 }), current);
    });
  }

  /** The field of `groupBy` that a template names in any case, or else the empty text. */
  #groupNamed(field: unknown): string {
    return this.#collection.groupBy.find((name) => name.toLowerCase() === String(field).toLowerCase()) ?? '';
  }

  /** The pageId of the section. In a language that lacks the section, the collection has no URLs of its own. */
  async #section(): Promise<string | undefined> {
    const { reader, page } = this.#context;
    return (await reader.linkedPage(this.#collection.sectionId)).get(page.language);
  }

  #url(section: string | undefined, screen: Omit<Screen, 'collection'>): string | undefined {
    return section && this.#context.urls.path(screenPath(section, screen));
  }
}
