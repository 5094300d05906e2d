import { z } from 'zod';
import { PageLookupError } from '../../errors.js';
import { driverFor } from '../driver-for.js';
import type { Engine, LoadedTemplate, TemplateRequest } from '../engine.js';
import { nativeOptions } from '../native-options.js';
import { requestFiles } from '../request-files.js';
import { runAsync, runSync } from '../steps.js';
import { type CompiledModule, ModuleLoader } from './module-loader.js';
import { BUILT_IN_NAMES, isGlobal } from './render/frame.js';
import { Renderer } from './render/renderer.js';

const token = z.string('text').regex(/^\S+$/, 'text without spaces');
const OPTIONS = z.object({
  directiveToken: token.default('#'),
  placeholder: token.default('$'),
  encoding: z.string('the name of an encoding').optional(),
});

/** The engine for Texthon, with JavaScript in place of Python. Its templates run with all the rights of the process. */
export const texthonEngine = {
  async load(request: TemplateRequest): Promise<LoadedTemplate> {
    const options = nativeOptions('Texthon', OPTIONS, request.native);
    const files = requestFiles(request, options.encoding);
    const loader = new ModuleLoader(files);
    const source = loader.read(request.name);
    const module = await loader.load(source, options);
    const main = module.templates.get('main');
    if (!main) {
      const advice = `Put the page's text between "${options.directiveToken}template main" and "${options.directiveToken}end template".`;
      const message = `This file has no template "main", which is the one that a page shows. ${advice}`;
      throw new PageLookupError('TEMPLATE_SYNTAX', message, { file: source.file });
    }
    const keywords = [...main.code.keywords].filter((name) => name !== undefined);
    return driverFor({
      filename: request.name,
      native: module,
      files: files.files,
      names: new Set([...(main.params ?? []), ...keywords, ...[...loader.modules.values()].flatMap(undefinedNames)]),
      openEnded: main.code.keywords.has(undefined),
      output: (values) => runSync(new Renderer(values, request.escape, runSync).renderPage(module, main)),
      render: (values) => runAsync(new Renderer(values, request.escape, runAsync).renderPage(module, main)),
    });
  },
} satisfies Engine;

/** Lists the names that a module reads but that neither it nor JavaScript defines. These are the page's parameters. */
function undefinedNames({ imports, loads, attributes, templates }: CompiledModule): string[] {
  const isDefined = (name: string): boolean =>
    [imports, loads, attributes, templates].some((table) => table.has(name)) ||
    BUILT_IN_NAMES.includes(name) ||
    isGlobal(name);
  const functions = [...templates.values(), ...[...attributes.values()].map((code) => ({ code, params: [] }))];
  return functions.flatMap(({ code, params }) => {
    const own = new Set<string>(params);
    return [...code.freeNames].filter((name) => !own.has(name) && !isDefined(name));
  });
}
