import { type PageRecord, SHADOWED } from '../content/reading/pages.js';
import type { BodyRenderer } from '../content/render-body.js';
import type { SiteUrls } from '../content/site-urls.js';
import type { Snapshot } from '../content/snapshot.js';
import type { Row, Value } from '../db/tables.js';
import type { TemplateDriver } from '../engines/engine.js';
import type { ObjectContext } from '../objects/object-context.js';
import { Html } from '../template/marked-text.js';
import type { Cacheable, PageContext, SiteRequest, TemplateChoice } from './extensions.js';
import type { Settings } from './settings.js';
import { makeObject } from './smart-objects.js';
import type { LoadOptions, SiteParts, Visit } from './visit.js';

const INTERNAL = new Set(Object.values(SHADOWED));

/** One page on its way to becoming text: it fills templates, and notes what would make the result unfit to cache. */
export class RenderContext implements ObjectContext {
  readonly site: SiteParts;
  readonly snapshot: Snapshot;
  readonly settings: Settings;
  readonly urls: SiteUrls;
  readonly bodies: BodyRenderer;
  /** Who may keep the output: anyone, only this visitor's browser, or nobody. */
  keptBy: 'anyone' | 'visitor' | 'nobody' = 'anyone';
  /** A site's own code ran, and may have read the query. */
  ranCode = false;
  private readonly request: SiteRequest | undefined;
  private ownContext: PageContext | undefined;

  constructor(
    visit: Visit,
    readonly page: PageRecord,
    readonly notFound: boolean,
    /** Offered to every template, after the page's own fields. */
    private readonly params?: Readonly<Record<string, unknown>>,
  ) {
    this.site = visit.site;
    this.snapshot = visit.snapshot;
    this.settings = visit.settings;
    this.request = visit.request;
    this.urls = visit.site.urls;
    this.bodies = visit.site.bodies;
  }

  /** What a site's own code is given. */
  get context(): PageContext {
    const { pageId, language, internalId } = this.page;
    const url = (target: string): string => this.urls.path(target);
    this.ownContext ??= { pageId, lang: language.lang, internalId, fields: this.fields(), request: this.request, url };
    return this.ownContext;
  }

  ran({ cacheable }: Cacheable): void {
    this.ranCode = true;
    if (!cacheable && this.keptBy === 'anyone') this.keptBy = 'visitor';
  }

  dependsOnTime(): void {
    this.keptBy = 'nobody';
  }

  /** The columns that `wanted` accepts and `remove` does not name, with the body as HTML text. */
  fields(wanted: (name: string) => boolean = () => true): Row {
    const columns = Object.entries(this.columns(wanted));
    return Object.fromEntries(columns.map(([name, value]) => [name, value instanceof Html ? value.text : value]));
  }

  /** Loads a template and gives it the fields and the smart objects that it names. */
  async fill(name: string, extra?: LoadOptions): Promise<TemplateDriver> {
    const { hooks, objects } = this.settings;
    const choice = hooks.length > 0 ? await this.choose(name, extra) : { name, extra };
    const loaded = await this.site.templates.load(choice.name, this.settings, choice.extra);
    const template = loaded.create();
    for (const hook of hooks) await hook.afterLoad?.(template, this.context);

    const values: Record<string, unknown> = this.columns((column) => loaded.uses(column));
    for (const known of ['textDirection', 'languageName']) {
      if (loaded.uses(known)) values[known] ??= this.page.language.field(known);
    }
    for (const object in objects) {
      if (!objects[object] || !(loaded.asksOf?.(object) ?? (loaded.uses(object) && !(object in values)))) continue;
      const made = makeObject(this, object, template);
      values[object] = made instanceof Promise ? await made : made;
    }
    template.offer(values);
    if (this.params) template.offer(this.params);
    return template;
  }

  /** The text of a template that `fill` made. */
  async output(template: TemplateDriver): Promise<string> {
    const { hooks } = this.settings;
    for (const hook of hooks) await hook.beforeOutput?.(template, this.context);
    let text = await template.render();
    for (const hook of hooks) text = (await hook.afterOutput?.(text, this.context)) ?? text;
    return text;
  }

  private async choose(name: string, extra: LoadOptions | undefined): Promise<{ name: string; extra: LoadOptions }> {
    const choice: TemplateChoice = { name, options: { ...extra?.options } };
    for (const hook of this.settings.hooks) {
      this.ran(hook);
      await hook.beforeLoad?.(choice, this.context);
    }
    return { name: choice.name, extra: { ...extra, options: choice.options } };
  }

  /** Where `pages` and `lang` share a column name, `lang` wins, as in the Perl module. */
  private columns(wanted: (name: string) => boolean): Record<string, Value | Html> {
    const { columns, language } = this.page;
    const { removed } = this.settings;
    const values: Record<string, Value | Html> = {};
    for (const row of [columns, language.row]) {
      for (const name in row) {
        if (!wanted(name) || removed.has(name.toLowerCase()) || INTERNAL.has(name)) continue;
        values[name] = (name === 'body' ? this.bodies.render(row, this.urls.base) : row[name]) ?? values[name] ?? null;
      }
    }
    return values;
  }
}
