import { readOptions } from '../template/options/read-options.js';
import { Program } from '../template/program/program.js';
import { Template } from '../template/template.js';
import type { Engine, LoadedTemplate, TemplateRequest } from './engine.js';

/** The engine for the language of HTML::Template. Its native options are those of `Template`. */
export const htmlTemplateEngine = {
  load(request: TemplateRequest): LoadedTemplate {
    const program = new Program({
      defaultEscape: request.escape ? 'html' : 'none',
      ...readOptions(request.native),
      filename: request.name,
      confineTo: request.folders,
    });
    return {
      files: program.files.files,
      uses: (name) => program.uses(name),
      names: (name) => program.names(name),
      asksOf: (name) => program.asksOf(name),
      create: () => new Template(program),
    };
  },
} satisfies Engine;
