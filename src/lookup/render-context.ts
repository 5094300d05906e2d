import { fillBody } from '../content/bodies/fill-body.js';
import { andThen, lazily, type MaybePromise } from '../content/maybe-promise.js';
import type { Reader } from '../content/reader.js';
import type { PageRecord } from '../content/reading/pages.js';
import { SHADOWED } from '../content/shadowed-columns.js';
import type { SiteUrls } from '../content/site-urls.js';
import type { Row, Value } from '../db/tables.js';
import type { LoadedTemplate, TemplateDriver } from '../engines/engine.js';
import type { CompiledBody, ShortcodeCall } from '../markdown/compiled-body.js';
import { YIELDING_OBJECTS } from '../objects/built-in.js';
import { Toc } from '../objects/toc.js';
import { Html } from '../template/marked-text.js';
import type { Rendering } from './rendering.js';
import type { Settings } from './settings.js';
import type { Cacheable, PageContext, TemplateChoice } from './site-code/extensions.js';
import { linkContext, runShortcode, shortcodeNames } from './site-code/shortcodes.js';
import { makeObject } from './site-code/smart-objects.js';
import type { LoadOptions, SiteParts, Visit } from './visit.js';

const INTERNAL = new Set(Object.values(SHADOWED));

/** Renders one page. It fills the page's templates and its body, and notes who may cache the result. */
export class RenderContext implements Rendering {
  readonly site: SiteParts;
  readonly reader: Reader;
  readonly settings: Settings;
  readonly urls: SiteUrls;
  /** Who may keep the output: anyone, only this visitor's browser, or nobody. */
  keptBy: 'anyone' | 'visitor' | 'nobody' = 'anyone';
  /** Whether a site's own code ran, which may have read the query. */
  ranCode = false;
  /** A context that runs a body's shortcodes has the context of the surrounding page here. */
  private outer: RenderContext | undefined;
  private ownContext: Promise<PageContext> | undefined;
  private readonly body = lazily(() => this.renderBody(this.page.columns, this.page.internalId));

  constructor(
    private readonly visit: Visit,
    readonly page: PageRecord,
    readonly notFound: boolean,
    /** These are offered to every template, after the page's own fields. */
    private readonly params?: Readonly<Record<string, unknown>>,
  ) {
    this.site = visit.site;
    this.reader = visit.reader;
    this.settings = visit.settings;
    this.urls = visit.site.urls;
  }

  context(): Promise<PageContext> {
    const { pageId, language, internalId } = this.page;
    const { request } = this.visit;
    const url = (target: string): string => this.urls.path(target);
    this.ownContext ??= this.fields().then((fields) => ({
      pageId,
      lang: language.lang,
      internalId,
      fields,
      request,
      url,
    }));
    return this.ownContext;
  }

  ran(code: Cacheable): void {
    this.ranCode = true;
    if (!code.cacheable && this.keptBy === 'anyone') this.keptBy = 'visitor';
    this.outer?.ran(code);
  }

  dependsOnTime(): void {
    this.keptBy = 'nobody';
    this.outer?.dependsOnTime();
  }

  /** The columns that `wanted` accepts and `remove` does not name, with the body as HTML text. */
  async fields(wanted: (name: string) => boolean = () => true): Promise<Row> {
    const columns = Object.entries(await this.columns(wanted));
    return Object.fromEntries(columns.map(([name, value]) => [name, value instanceof Html ? value.text : value]));
  }

  compiledBody(row = this.page.columns): CompiledBody | undefined {
    return this.site.bodies.compile(row, this.page.language.tag, () => shortcodeNames(this.site, this.settings));
  }

  renderBody(row: Readonly<Row>, internalId: number | null): MaybePromise<Html | Value> {
    const compiled = this.compiledBody(row);
    if (!compiled) return row.body ?? null;
    const inside = lazily(() => this.contextForShortcodes(internalId));
    // A body that a shortcode asks for runs no shortcodes of its own, or it could run that same one without end.
    const run = (call: ShortcodeCall, inner: string): MaybePromise<string> =>
      this.outer ? inner : andThen(inside(), (context) => runShortcode(context, call, inner));
    const html = fillBody(compiled.parts, { ...linkContext(this, internalId), runShortcode: run });
    return andThen(html, (text) => new Html(text));
  }

  async fill(name: string, extra?: LoadOptions): Promise<TemplateDriver> {
    const { hooks, objects } = this.settings;
    const choice = hooks.length > 0 ? await this.choose(name, extra) : { name, extra };
    const loaded = await this.site.templates.load(choice.name, this.settings, choice.extra);
    const template = loaded.create();
    const builtInToc = objects.toc === 'toc';
    if (builtInToc) this.offerToc(loaded, template);
    const yields = (object: string): boolean => objects[object] === object && YIELDING_OBJECTS.includes(object);
    for (const object of YIELDING_OBJECTS) {
      if (yields(object) && asksOf(loaded, object) && !loaded.usesOnlyAsValue?.(object))
        template.offer({ [object]: await makeObject(this, object, template) });
    }
    for (const hook of hooks) await hook.afterLoad?.(template, await this.context());

    const values: Record<string, unknown> = await this.columns((column) => loaded.uses(column));
    for (const known of ['textDirection', 'languageName']) {
      if (loaded.uses(known)) values[known] ??= this.page.language.field(known);
    }
    // A language that is stored as `pt_BR` is printed as the tag `pt-BR`.
    if (values.lang) values.lang = this.page.language.field('lang');
    for (const object in objects) {
      if (!objects[object] || (object === 'toc' && builtInToc)) continue;
      if (!asksOf(loaded, object, values) || yields(object)) continue;
      const made = makeObject(this, object, template);
      values[object] = made instanceof Promise ? await made : made;
    }
    template.offer(values);
    if (this.params) template.offer(this.params);
    return template;
  }

  async output(template: TemplateDriver): Promise<string> {
    const { hooks } = this.settings;
    for (const hook of hooks) await hook.beforeOutput?.(template, await this.context());
    let text = await template.render();
    for (const hook of hooks) text = (await hook.afterOutput?.(text, await this.context())) ?? text;
    return text;
  }

  private async choose(name: string, extra: LoadOptions | undefined): Promise<{ name: string; extra: LoadOptions }> {
    const choice: TemplateChoice = { name, options: { ...extra?.options } };
    for (const hook of this.settings.hooks) {
      this.ran(hook);
      await hook.beforeLoad?.(choice, await this.context());
    }
    return { name: choice.name, extra: { ...extra, options: choice.options } };
  }

  /** The built-in `toc` is offered first, so that a site's own column, parameter or object of that name replaces it. */
  private offerToc(loaded: LoadedTemplate, template: TemplateDriver): void {
    const namesHeadings = loaded.names?.('toc.headings');
    if (!(loaded.asksOf && loaded.names ? namesHeadings : asksOf(loaded, 'toc'))) return;
    if (loaded.usesOnlyAsValue?.('toc')) return;
    const toc = new Toc(this);
    template.offer({ toc });
    // Pages from Hugo have a column `toc` that switches the list on. That does not clash with `toc.headings`.
    if (namesHeadings && this.reader.hasField('toc')) {
      template.offer({ 'toc.headings': toc.headings });
    }
  }

  /** Shortcodes see the page whose body they stand in. In a menu, that is not the page being rendered. */
  private async contextForShortcodes(internalId: number | null): Promise<RenderContext> {
    const { page, reader } = this;
    const other = internalId === page.internalId ? undefined : await reader.pageByKey(page.language, internalId);
    const inside = new RenderContext(this.visit, other ?? page, !other && this.notFound, this.params);
    inside.outer = this;
    return inside;
  }

  /** Where `pages` and `lang` share a column name, `lang` wins, as in the Perl module. */
  private columns(wanted: (name: string) => boolean): MaybePromise<Record<string, Value | Html>> {
    const { columns, language } = this.page;
    const { removed } = this.settings;
    const values: Record<string, Value | Html> = {};
    for (const row of [columns, language.row]) {
      for (const name in row) {
        if (!wanted(name) || removed.has(name.toLowerCase()) || INTERNAL.has(name)) continue;
        values[name] = row[name] ?? values[name] ?? null;
      }
    }
    if (values.body === undefined || values.body !== columns.body) return values;
    return andThen(this.body(), (body) => Object.assign(values, { body }));
  }
}

/**
 * Whether a template wants this smart object. If its engine cannot tell objects from fields, a field of that name wins.
 */
function asksOf(loaded: LoadedTemplate, name: string, fields: object = {}): boolean {
  return loaded.asksOf?.(name) ?? (loaded.uses(name) && !(name in fields));
}
