import { z } from 'zod';
import { escapeHtml, escapeNothing } from '../../template/escapes.js';
import { printer } from '../../template/render/printer.js';
import { driverFor, type Values } from '../driver-for.js';
import type { Engine, LoadedTemplate, TemplateRequest } from '../engine.js';
import { nativeOptions } from '../native-options.js';
import { requestFiles, watchedFiles } from '../request-files.js';
import { runAsync, runSync, type Steps } from '../steps.js';
import { Parser } from './parser.js';
import { Renderer } from './renderer.js';

const OPTIONS = z.object({
  compressWhitespace: z.literal([true, false, 1, 0], 'true or false').transform(Boolean).default(true),
  encoding: z.string('the name of an encoding').optional(),
});

/** The engine for the language of Python's ezt, as in `[title]` and `[for items]…[end]`. */
export const eztEngine = {
  load(request: TemplateRequest): LoadedTemplate {
    const { compressWhitespace, encoding } = nativeOptions('ezt', OPTIONS, request.native);
    const files = requestFiles(request, encoding);
    const parser = new Parser(files, compressWhitespace);
    const print = printer(request.escape ? escapeHtml : escapeNothing);
    const nodes = parser.parse(request.name, { loops: [], args: [], print, depth: 0 });
    const { names, objectNames, hasDynamicInclude } = parser;
    const newParser = (): Parser => new Parser(requestFiles(request, encoding), compressWhitespace);
    const steps = (values: Values): Steps<string> => new Renderer(values, newParser).render(nodes);
    return driverFor({
      filename: request.name,
      native: nodes,
      get files() {
        return watchedFiles(request, files, hasDynamicInclude);
      },
      names,
      objectNames,
      openEnded: hasDynamicInclude,
      output: (values) => runSync(steps(values)),
      render: (values) => runAsync(steps(values)),
    });
  },
} satisfies Engine;
