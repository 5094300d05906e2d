import type { MaybePromise } from '../content/maybe-promise.js';
import type { Reader } from '../content/reader.js';
import type { PageRecord } from '../content/reading/pages.js';
import type { SiteUrls } from '../content/site-urls.js';
import type { Row, Value } from '../db/tables.js';
import type { CompiledBody } from '../markdown/compiled-body.js';
import type { MediaConfig } from '../media/media-config.js';
import type { Html } from '../template/marked-text.js';

/** What the built-in smart objects know of the page that is being filled. */
export interface ObjectContext {
  readonly page: PageRecord;
  readonly reader: Reader;
  readonly urls: SiteUrls;
  readonly site: { readonly config: { readonly media: MediaConfig } };
  /** The page stands in for one that was not found, so it has no address of its own to give. */
  readonly notFound: boolean;
  readonly settings: { readonly defaultLang: string; readonly status404: number; readonly caseSensitive: boolean };
  /** The body of this page, unless it has none or one of plain text. */
  compiledBody(): CompiledBody | undefined;
  /** The `body` in a row of the page `internalId`, as its `bodyFormat` says, with links in this page's language. */
  renderBody(row: Readonly<Row>, internalId: number | null): MaybePromise<Html | Value>;
  /** Says that the output depends on the clock, so that no cache keeps it. */
  dependsOnTime(): void;
}
