import type { CaseInsensitiveMap } from '../content/case-insensitive-map.js';
import { andThen, lazily, type MaybePromise } from '../content/maybe-promise.js';
import type { Value } from '../db/tables.js';
import { type AnswersAnyName, anyName } from '../template/any-name.js';
import type { ObjectContext } from './object-context.js';

/** `value.NAME`: a text of this page, or one that the pages of its language share. */
export class Values implements AnswersAnyName {
  private readonly layers: () => MaybePromise<CaseInsensitiveMap<Value>[]>;
  private readonly caseSensitive: boolean;

  constructor({ reader, page, settings }: ObjectContext) {
    this.layers = lazily(() => reader.values(page.language, page.internalId));
    this.caseSensitive = settings.caseSensitive;
  }

  [anyName](name: string): unknown {
    return andThen(this.layers(), (layers) => {
      for (const layer of layers) {
        const found = layer.get(name, this.caseSensitive);
        if (found !== undefined) return found;
      }
      return undefined;
    });
  }
}
