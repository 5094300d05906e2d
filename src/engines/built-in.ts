import type { Engine } from './engine.js';
import { htmlTemplateEngine } from './html-template-engine.js';

/** The template languages that a site's config can name. All but the first are imported only when a page uses them. */
export const BUILT_IN_ENGINES: Readonly<Record<string, () => Engine | Promise<Engine>>> = {
  'html-template': () => htmlTemplateEngine,
  ezt: async () => (await import('./ezt/ezt-engine.js')).eztEngine,
  liquid: async () => (await import('./liquid/liquid-engine.js')).liquidEngine,
  texthon: async () => (await import('./texthon/texthon-engine.js')).texthonEngine,
};

/** The default engine for each file extension. Texthon is not listed, because it runs code and a site must opt in. */
export const DEFAULT_ENGINES: Readonly<Record<string, string>> = {
  '.tmpl': 'html-template',
  '.ezt': 'ezt',
  '.liquid': 'liquid',
};
