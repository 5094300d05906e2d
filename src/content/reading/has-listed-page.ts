import type { MaybePromise } from '../maybe-promise.js';
import type { Snapshot } from '../snapshot.js';
import { listed } from '../visibility.js';
import { livePagesByPlace } from './pages.js';

/** Whether any page belongs in a sitemap. The not-found page, whose internalId is `status404`, never does. */
export function hasListedPage({ queries: { db, schema }, memo }: Snapshot, status404: number): MaybePromise<boolean> {
  return memo.get(['has listed page', status404], async () => {
    const pages = livePagesByPlace(db, schema).select('s.internalId').distinct().where(listed(schema));
    return (await pages.limit(2).execute()).some(({ internalId }) => internalId !== status404);
  });
}
