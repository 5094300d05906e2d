import { optionalPackage } from '../../config/optional-package.js';
import type { Engine, LoadedTemplate, TemplateRequest } from '../engine.js';

/** The engine for Liquid, which needs the optional package liquidjs. Its native options are those of `new Liquid()`. */
export const liquidEngine = {
  async load(request: TemplateRequest): Promise<LoadedTemplate> {
    const { loadLiquid } = await optionalPackage('liquidjs', 'A Liquid template', import('./load-liquid.js'));
    return loadLiquid(request);
  },
} satisfies Engine;
