import { lazily, once } from '../content/memo.js';
import { values } from '../content/reading/texts.js';
import { type AnswersAnyName, anyName } from '../template/any-name.js';
import type { ObjectContext } from './object-context.js';

/** `value.NAME`: a text of this page, or one that the pages of its language share. */
export function value({ snapshot, page, settings }: ObjectContext): AnswersAnyName {
  const layers = lazily(() => values.layers(snapshot, page.language, page.internalId));
  return {
    [anyName]: (name) =>
      once(layers(), (all) => {
        for (const layer of all) {
          const found = layer.get(name, settings.caseSensitive);
          if (found !== undefined) return found;
        }
        return undefined;
      }),
  };
}
