import { sortField } from '../config/collections-config.js';
import { type Collection, collectionsOf } from '../content/collections/reading/collections.js';
import { isItemField, itemRows } from '../content/collections/reading/item-rows.js';
import { listingOf } from '../content/collections/reading/listing.js';
import type { Snapshot } from '../content/snapshot.js';
import { didYouMean } from '../text/nearest.js';
import type { Findings } from './findings.js';

/** Reports a collection whose config names what the site does not have, and the items whose dates are in doubt. */
export async function checkCollections(snapshot: Snapshot, findings: Findings): Promise<void> {
  const found = await collectionsOf(snapshot);
  for (const [name, { under }] of Object.entries(snapshot.config.collections)) {
    const collection = found.find((one) => one.name === name);
    if (collection) await checkItems(snapshot, collection, findings);
    else {
      const message = `The config key "collections.${name}.under" names "${under}", which is no page. Give the pageId or the internalId of the section.`;
      findings.add({ severity: 'error', code: 'collection', message });
    }
  }
}

async function checkItems(snapshot: Snapshot, collection: Collection, findings: Findings): Promise<void> {
  const { schema } = snapshot.queries;
  const field = sortField(collection);
  const unused = new Set(collection.groupBy);
  let hasItems = false;
  for (const language of snapshot.languages.all) {
    const { ids, terms, doubtful } = await listingOf(snapshot, collection, language);
    hasItems ||= ids.length > 0;
    for (const [group, byKey] of terms) if (byKey.size > 0) unused.delete(group);
    for (const id of doubtful) {
      const [item] = await itemRows(snapshot, language, [id], [field]);
      const message = `In the collection "${collection.name}", the ${field} of some items is missing, is no date, or can be read in two ways. Write it as 2025-04-03.`;
      findings.add({ severity: 'warning', code: 'unreadable-date', message }, item?.pageId);
    }
  }
  if (!hasItems) return;
  const warn = (key: string, name: string, hint = ''): void => {
    const message = `The config key "collections.${collection.name}.${key}" names "${name}", which no item has.${hint}`;
    findings.add({ severity: 'warning', code: 'collection', message });
  };
  if (!isItemField(schema, field)) warn('sort', field, didYouMean(field, schema.columns('pages')));
  for (const group of unused) warn('groupBy', group);
}
