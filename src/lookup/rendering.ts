import type { TemplateDriver } from '../engines/engine.js';
import type { ObjectContext } from '../objects/object-context.js';
import type { Settings } from './settings.js';
import type { Cacheable, PageContext } from './site-code/extensions.js';
import type { LoadOptions, SiteParts } from './visit.js';

/** What smart objects, handlers and shortcodes need of the `RenderContext` that runs them. */
export interface Rendering extends ObjectContext {
  readonly site: SiteParts;
  readonly settings: Settings;
  /** The description of the page that is passed to a site's own handlers, hooks and objects. */
  context(): Promise<PageContext>;
  /** Notes that this code of the site has run, which decides who may cache the output. */
  ran(code: Cacheable): void;
  /** Loads a template and gives it the fields and the smart objects that it names. */
  fill(name: string, extra?: LoadOptions): Promise<TemplateDriver>;
  /** The text of a template that `fill` made. */
  output(template: TemplateDriver): Promise<string>;
}
