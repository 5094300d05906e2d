import type { TemplateDriver } from '../engines/engine.js';
import type { Filled } from '../lookup/fill-page.js';
import { contentHeaders, expiresHeader, freshnessNow, freshnessOf } from '../lookup/page-headers.js';
import type { RenderContext } from '../lookup/render-context.js';
import type { PageContext } from '../lookup/site-code/extensions.js';

/** A page that was looked up. Its template is filled, and takes more parameters until it is rendered. */
export class Page {
  readonly pageId: string;
  readonly lang: string;
  /** `null` for the built-in not-found page. */
  readonly internalId: number | null;
  /** 200, or 404 for the not-found page. */
  readonly status: number;
  /** The names of the headers are in lower case. */
  readonly headers: Record<string, string>;
  readonly template: TemplateDriver;
  readonly #rendering: RenderContext;
  readonly #fields: PageContext['fields'];

  constructor({ rendering, template }: Filled, fields: PageContext['fields']) {
    this.pageId = rendering.page.pageId;
    this.lang = rendering.page.language.lang;
    this.internalId = rendering.page.internalId;
    this.status = rendering.notFound ? 404 : 200;
    this.headers = contentHeaders(rendering);
    this.template = template;
    this.#rendering = rendering;
    this.#fields = fields;
    this.#setFreshness();
  }

  /** The columns of `structure`, `pages` and `lang`, less those in `remove`. A Markdown body is HTML here. */
  get fields(): Readonly<Record<string, string | number | null>> {
    return this.#fields;
  }

  async render(): Promise<string> {
    const { keptBy } = this.#rendering;
    const text = await this.#rendering.output(this.template);
    if (this.#rendering.keptBy !== keptBy) this.#setFreshness();
    return text;
  }

  #setFreshness(): void {
    const { cacheControl, expiresIn } = freshnessNow(freshnessOf(this.#rendering));
    this.headers['cache-control'] = cacheControl;
    if (expiresIn === undefined) delete this.headers.expires;
    else this.headers.expires = expiresHeader(expiresIn);
  }
}
