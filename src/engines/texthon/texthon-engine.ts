import { z } from 'zod';
import { PageLookupError } from '../../errors.js';
import { driverFor } from '../driver-for.js';
import type { Engine, LoadedTemplate, TemplateRequest } from '../engine.js';
import { nativeOptions } from '../native-options.js';
import { requestFiles } from '../request-files.js';
import { runNow, runWaiting } from '../steps.js';
import { type CompiledModule, ModuleLoader } from './module-loader.js';
import { BUILT_IN_NAMES, isGlobal } from './render/frame.js';
import { Run } from './render/renderer.js';

const token = z.string('text').regex(/^\S+$/, 'text without spaces');
const OPTIONS = z.object({
  directiveToken: token.default('#'),
  placeholder: token.default('$'),
  encoding: z.string('the name of an encoding').optional(),
});

/** Texthon, with JavaScript in place of Python. Its templates run with all the rights of the process. */
export const texthonEngine = {
  async load(request: TemplateRequest): Promise<LoadedTemplate> {
    const options = nativeOptions('Texthon', OPTIONS, request.native);
    const files = requestFiles(request, options.encoding);
    const loader = new ModuleLoader(files);
    const source = loader.read(request.name);
    const module = await loader.load(source, options);
    const main = module.templates.get('main');
    if (!main) {
      const message = `A page shows the template "main". Put its text between "${options.directiveToken}template main" and "${options.directiveToken}end template".`;
      throw new PageLookupError('TEMPLATE_SYNTAX', message, { file: source.file });
    }
    const keywords = [...main.code.keywords].filter((name) => name !== undefined);
    return driverFor({
      filename: request.name,
      native: module,
      files: files.files,
      names: new Set([...(main.params ?? []), ...keywords, ...[...loader.modules.values()].flatMap(undefinedNames)]),
      openEnded: main.code.keywords.has(undefined),
      output: (values) => runNow(new Run(values, request.escape, runNow).page(module, main)),
      render: (values) => runWaiting(new Run(values, request.escape, runWaiting).page(module, main)),
    });
  },
} satisfies Engine;

/** What a module reads, and neither it nor JavaScript defines: the page's parameters. */
function undefinedNames({ imports, loads, attributes, templates }: CompiledModule): string[] {
  const isDefined = (name: string): boolean =>
    [imports, loads, attributes, templates].some((table) => table.has(name)) ||
    BUILT_IN_NAMES.includes(name) ||
    isGlobal(name);
  const functions = [...templates.values(), ...[...attributes.values()].map((code) => ({ code, params: [] }))];
  return functions.flatMap(({ code, params }) => {
    const own = new Set<string>(params);
    return [...code.free].filter((name) => !own.has(name) && !isDefined(name));
  });
}
