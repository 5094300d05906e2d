import type { Engine } from './engine.js';
import { htmlTemplateEngine } from './html-template-engine.js';

/** The template languages that config can name. All but the first load only when a page uses them. */
export const BUILT_IN_ENGINES: Readonly<Record<string, () => Engine | Promise<Engine>>> = {
  'html-template': () => htmlTemplateEngine,
};

/** The engine for a file extension, unless config says otherwise. */
export const DEFAULT_ENGINES: Readonly<Record<string, string>> = { '.tmpl': 'html-template' };
