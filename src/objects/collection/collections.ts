import { CaseInsensitiveMap } from '../../content/case-insensitive-map.js';
import { type AnswersAnyName, anyName } from '../../template/any-name.js';
import type { ObjectContext } from '../object-context.js';
import { CollectionView } from './collection-view.js';

/** Makes `collection`, which has each of the site's collections under its name. */
export async function collections(context: ObjectContext): Promise<AnswersAnyName> {
  const views = new CaseInsensitiveMap<CollectionView>();
  for (const collection of await context.reader.collections()) {
    views.set(collection.name, new CollectionView(context, collection));
  }
  return { [anyName]: (name) => views.get(name, context.settings.caseSensitive) };
}
