import type { PageRecord } from '../content/reading/pages.js';
import type { BodyRenderer } from '../content/render-body.js';
import type { SiteUrls } from '../content/site-urls.js';
import type { Snapshot } from '../content/snapshot.js';

/** What the built-in smart objects know of the page that is being filled. */
export interface ObjectContext {
  readonly page: PageRecord;
  readonly snapshot: Snapshot;
  readonly urls: SiteUrls;
  readonly bodies: BodyRenderer;
  /** The page stands in for one that was not found, so it has no address of its own to give. */
  readonly notFound: boolean;
  readonly settings: { readonly defaultLang: string; readonly status404: number; readonly caseSensitive: boolean };
  /** Says that the output depends on the clock, so that no cache keeps it. */
  dependsOnTime(): void;
}
