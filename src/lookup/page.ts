import type { TemplateDriver } from '../engines/engine.js';
import type { Filled } from './fill-page.js';
import type { Filling } from './filling.js';
import { contentHeaders, expiresHeader, freshnessOf } from './page-headers.js';

/** A page that was looked up. Its template is filled, and takes more parameters until it is rendered. */
export class Page {
  readonly pageId: string;
  readonly lang: string;
  /** `null` for the built-in not-found page. */
  readonly internalId: number | null;
  /** 200, or 404 for the not-found page. */
  readonly status: number;
  /** In lower case. */
  readonly headers: Record<string, string>;
  readonly template: TemplateDriver;
  readonly #filling: Filling;

  constructor({ filling, template }: Filled) {
    this.pageId = filling.page.pageId;
    this.lang = filling.page.language.lang;
    this.internalId = filling.page.internalId;
    this.status = filling.notFound ? 404 : 200;
    this.headers = contentHeaders(filling);
    this.template = template;
    this.#filling = filling;
    this.#setFreshness();
  }

  /** The columns of `structure`, `pages` and `lang`, less those in `remove`. A Markdown body is HTML here. */
  get fields(): Readonly<Record<string, string | number | null>> {
    return this.#filling.context.fields;
  }

  async render(): Promise<string> {
    const { keptBy } = this.#filling;
    const text = await this.#filling.output(this.template);
    if (this.#filling.keptBy !== keptBy) this.#setFreshness();
    return text;
  }

  #setFreshness(): void {
    const { cacheControl, expiresIn } = freshnessOf(this.#filling);
    this.headers['cache-control'] = cacheControl;
    if (expiresIn === undefined) delete this.headers.expires;
    else this.headers.expires = expiresHeader(expiresIn);
  }
}
