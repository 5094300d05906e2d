import { Liquid } from 'liquidjs';
import { driverFor } from '../driver-for.js';
import type { LoadedTemplate, TemplateRequest } from '../engine.js';
import { requestFiles, watchedFiles } from '../request-files.js';
import { confinedFiles } from './confined-files.js';
import { markedTextOptions, respectMarkedText } from './marked-text.js';
import { Outline } from './outline.js';
import { callFilter, SmartContext } from './smart-context.js';

export function loadLiquid(request: TemplateRequest): LoadedTemplate {
  const files = requestFiles(request);
  const defaults = { cache: true, extname: '.liquid', strictFilters: true };
  const liquid = new Liquid({ ...defaults, ...request.native, ...confinedFiles(files), ...markedTextOptions(request) });
  liquid.plugin(respectMarkedText);
  liquid.registerFilter('call', callFilter);

  const outline = new Outline(liquid, files.load(request.name));
  const { templates, names, objectNames, openEnded, rethrow } = outline;
  return driverFor({
    filename: request.name,
    native: liquid,
    get files() {
      return watchedFiles(request, files, openEnded);
    },
    names,
    objectNames,
    openEnded,
    output: (values) =>
      outline.withLocatedErrors(() => liquid.renderSync(templates, SmartContext.of(liquid, values, true))),
    render: (values) => liquid.render(templates, SmartContext.of(liquid, values, false)).catch(rethrow),
  });
}
