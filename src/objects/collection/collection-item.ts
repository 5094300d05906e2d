import { bodyOf, type ItemRow } from '../../content/collections/item-row.js';
import { type AnswersAnyName, anyName } from '../../template/any-name.js';
import type { ObjectContext } from '../object-context.js';
import type { TermLink } from './term-link.js';

/** An item of a collection, with the columns that the template asked for. */
export class CollectionItem implements AnswersAnyName {
  constructor(
    private readonly context: ObjectContext,
    private readonly row: ItemRow,
    private readonly termsOf: (internalId: number, field: unknown) => Promise<TermLink[]>,
  ) {}

  [anyName](written: string, args: readonly unknown[]): unknown {
    const { context } = this;
    const { fields, internalId, pageId } = this.row;
    const name = written.toLowerCase();
    const value = fields.get(name);
    if (value !== undefined) return name === 'body' ? context.renderBody(bodyOf(this.row), internalId) : value;
    switch (name) {
      case 'pageid':
        return pageId;
      case 'internalid':
        return internalId;
      case 'url':
        return context.urls.path(pageId);
      case 'current':
        return internalId === context.page.internalId;
      case 'termsof':
        return this.termsOf(internalId, args[0]);
      default:
        return undefined;
    }
  }
}
