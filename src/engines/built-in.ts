import type { Engine } from './engine.js';
import { htmlTemplateEngine } from './html-template-engine.js';

/** The template languages that config can name. All but the first load only when a page uses them. */
export const BUILT_IN_ENGINES: Readonly<Record<string, () => Engine | Promise<Engine>>> = {
  'html-template': () => htmlTemplateEngine,
  ezt: async () => (await import('./ezt/ezt-engine.js')).eztEngine,
  liquid: async () => (await import('./liquid/liquid-engine.js')).liquidEngine,
  texthon: async () => (await import('./texthon/texthon-engine.js')).texthonEngine,
};

/** The engine for a file extension, unless config says otherwise. Texthon runs code, so a site must ask for it. */
export const DEFAULT_ENGINES: Readonly<Record<string, string>> = {
  '.tmpl': 'html-template',
  '.ezt': 'ezt',
  '.liquid': 'liquid',
};
