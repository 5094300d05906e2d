import { isWithin, lineageBelow } from '../content/lineage.js';
import { andThen, type MaybePromise } from '../content/maybe-promise.js';
import type { MenuEntry, MenuLevel, MenuRequest } from '../content/reading/menus.js';
import type { Value } from '../db/tables.js';
import { type AnswersAnyName, anyName } from '../template/any-name.js';
import type { ObjectContext } from './object-context.js';

/** The site tree in the page's language. Each method takes the columns that its items are to have. */
export class Menu {
  readonly #context: ObjectContext;

  constructor(context: ObjectContext) {
    this.#context = context;
  }

  structure(...columns: unknown[]): MaybePromise<MenuItem[]> {
    return this.slice('', ...columns);
  }

  slice(lineage: unknown, ...columns: unknown[]): MaybePromise<MenuItem[]> {
    const context = this.#context;
    const start = String(lineage ?? '').replace(/[\s/]/g, '');
    return andThen(context.reader.menuAt(request(context, columns), start), (level) => itemsOf(context, level, start));
  }

  children(...columns: unknown[]): MaybePromise<MenuItem[]> {
    const { position } = this.#context.page;
    return position ? this.slice(lineageBelow(position), ...columns) : [];
  }

  /** The page's ancestors, then the page. */
  breadcrumbs(...columns: unknown[]): MaybePromise<MenuItem[]> {
    const context = this.#context;
    const { page, reader, notFound } = context;
    if (!page.position || notFound) return [];
    const asked = request(context, columns);
    const own = reader.menuEntryOf(asked, page, page.position);
    return andThen(reader.menuTrail(asked, page.position.lineage), (trail) =>
      [...trail, own].map((entry) => new MenuItem(context, entry)),
    );
  }
}

class MenuItem implements AnswersAnyName {
  constructor(
    private readonly context: ObjectContext,
    private readonly entry: MenuEntry,
  ) {}

  [anyName](name: string, args: readonly unknown[]): unknown {
    const { context, entry } = this;
    if (name === 'pageId') return entry.pageId;
    const column = entry.columns.get(name);
    if (column !== undefined) return name === 'body' ? this.body(column) : column;
    switch (name) {
      case 'pageid':
        return entry.pageId;
      case 'url':
        return `${context.urls.base}/${entry.encodedPageId}`;
      case 'current':
        return entry.internalId === context.page.internalId;
      case 'active':
        return (
          entry.internalId === context.page.internalId || isWithin(context.page.position?.lineage ?? '', entry.below)
        );
      case 'structure':
        return this.children(args);
      default:
        // Names match in any case. Most are typed in lower case, so converting them is left until they have not matched.
        return name === name.toLowerCase() ? undefined : this[anyName](name.toLowerCase(), args);
    }
  }

  private children(columns: readonly unknown[]): MaybePromise<MenuItem[]> {
    const { context, entry } = this;
    return andThen(context.reader.menuBelow(request(context, columns), entry), (level) =>
      itemsOf(context, level, entry.below),
    );
  }

  private body(body: Value): unknown {
    const { columns, internalId } = this.entry;
    return this.context.renderBody({ body, bodyFormat: columns.get('bodyformat') ?? null }, Number(internalId));
  }
}

function request({ page }: ObjectContext, columns: readonly unknown[]): MenuRequest {
  return { language: page.language, columns: columns.length === 1 ? String(columns[0]) : columns.join(',') };
}

function itemsOf(context: ObjectContext, level: MenuLevel, lineage: string): MenuItem[] {
  const items: MenuItem[] = [];
  for (const entry of level.byLineage.get(lineage) ?? []) {
    if (entry.internalId !== context.settings.status404) items.push(new MenuItem(context, entry));
  }
  return items;
}
