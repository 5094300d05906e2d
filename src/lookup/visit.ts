import type { BodyCompiler } from '../content/bodies/body-compiler.js';
import type { MaybePromise } from '../content/maybe-promise.js';
import type { Reader } from '../content/reader.js';
import type { SiteUrls } from '../content/site-urls.js';
import type { LoadedTemplate } from '../engines/engine.js';
import type { MediaConfig } from '../media/media-config.js';
import type { Settings } from './settings.js';
import type { Handler, SiteRequest } from './site-code/extensions.js';

/** Everything that one lookup is handed. It stays the same until the lookup is answered. */
export interface Visit<Site extends SiteParts = SiteParts> {
  readonly site: Site;
  readonly reader: Reader;
  readonly settings: Settings;
  readonly request?: SiteRequest;
}

/** The parts of an open site that a lookup needs. */
export interface SiteParts {
  readonly folder: string;
  readonly config: { readonly handlers: Readonly<Record<string, Handler>>; readonly media: MediaConfig };
  readonly urls: SiteUrls;
  readonly bodies: BodyCompiler;
  readonly templates: {
    load(name: string, settings: Settings, extra?: LoadOptions): MaybePromise<LoadedTemplate>;
    /** Maps the name of each shortcode to the name of its template. */
    shortcodes(settings: Settings): ReadonlyMap<string, string>;
  };
  /** The page handlers, by folded pageId. */
  readonly handlers: ReadonlyMap<string, { readonly pageId: string; readonly handler: Handler }>;
  readonly preview: ((html: string) => string) | undefined;
}

export interface LoadOptions {
  /** These override the engine's options in config. */
  readonly options?: Readonly<Record<string, unknown>>;
  /** This folder is searched after the site's own. It holds the templates that we ship and a site may replace. */
  readonly fallbackFolder?: string;
}
