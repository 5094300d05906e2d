import type { IncomingHttpHeaders } from 'node:http';
import type { TemplateDriver } from '../../engines/engine.js';
import type { RequestText } from '../../template/marked-text.js';

type MaybePromise<T> = T | Promise<T>;

/** What a site's own code may know of a request. */
export interface SiteRequest {
  readonly method: string;
  /** The path is decoded. It lacks the leading slash, and the path that the site lives under. */
  readonly path: string;
  readonly query: Readonly<Record<string, unknown>>;
  /** A posted form or JSON object. */
  readonly body: Readonly<Record<string, unknown>>;
  readonly headers: Readonly<IncomingHttpHeaders>;
  /** The text of `query` and `body`, marked so that a template escapes it whatever its options. */
  readonly typed: Readonly<Record<string, RequestText>>;
}

/** What a site's own code may know of the page that is being filled. */
export interface PageContext {
  readonly pageId: string;
  readonly lang: string;
  /** `null` for a page that the database does not have. */
  readonly internalId: number | null;
  readonly fields: Readonly<Record<string, string | number | null>>;
  /** There is no request in `PageLookup.lookup` or in an export. */
  readonly request: SiteRequest | undefined;
  /** The URL of a pageId. */
  url(pageId: string): string;
}

/** A page that ran a site's own code is cached only if that code says that it gives every visitor the same. */
export interface Cacheable {
  readonly cacheable?: boolean;
}

export interface SmartObjectContext extends PageContext {
  /** What the template calls the object. */
  readonly name: string;
  readonly template: TemplateDriver;
}

export type SmartObjectFactory = Cacheable &
  (((context: SmartObjectContext) => unknown) | (new (context: SmartObjectContext) => unknown));

export interface HandlerContext extends PageContext {
  /** The arguments of `embed.NAME(…)`, or the positional arguments of a shortcode. */
  readonly args: readonly unknown[];
  /** What a shortcode's template is given. `inner` is HTML, and all the others are text as the author typed it. */
  readonly params: Readonly<Record<string, string>>;
  /** The database page's template, else the handler's name plus `templateSuffix`. It is filled already. */
  readonly template: TemplateDriver;
  /** Switches to another template, or to other options. Parameters that were added so far are not carried over. */
  useTemplate(name: string, options?: Readonly<Record<string, unknown>>): Promise<TemplateDriver>;
}

export interface HandlerResult {
  /** A pageId, a path that starts with a slash, or a whole URL. */
  readonly redirect?: string;
  /** This is sent in place of the template's output. */
  readonly content?: string;
  readonly status?: number;
  readonly headers?: Readonly<Record<string, string>>;
}

/** Returns nothing to have the template rendered, or a string to send that. */
// biome-ignore lint/suspicious/noConfusingVoidType: a function without a return statement must fit.
export type Handler = Cacheable & ((context: HandlerContext) => MaybePromise<HandlerResult | string | void>);

/** Which template is about to be loaded. A hook may change both fields. */
export interface TemplateChoice {
  name: string;
  options: Record<string, unknown>;
}

export interface Hooks extends Cacheable {
  beforeLoad?(choice: TemplateChoice, page: PageContext): MaybePromise<unknown>;
  /** The template is still empty. Ask it `uses(name)`, or `offer` it parameters. */
  afterLoad?(template: TemplateDriver, page: PageContext): MaybePromise<unknown>;
  beforeOutput?(template: TemplateDriver, page: PageContext): MaybePromise<unknown>;
  /** Returns the text to send instead, or nothing to keep the text as it is. */
  afterOutput?(text: string, page: PageContext): MaybePromise<string | undefined>;
}
