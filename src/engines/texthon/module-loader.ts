import path from 'node:path';
import { locateError, type SourceLocation } from '../../template/source/location.js';
import type { Source } from '../../template/source/source.js';
import type { TemplateFiles } from '../../template/source/template-files.js';
import { checkIncludeDepth, SourceBudget } from '../source-budget.js';
import { type Code, compile } from './compile/compile.js';
import { importModule } from './import-module.js';
import type { Load, Tokens } from './parse/directive-line.js';
import { parseModule } from './parse/parse-module.js';
import { CodeBudget } from './parse/script.js';

export interface CompiledFunction {
  readonly params: readonly string[] | undefined;
  readonly code: Code;
}

export interface CompiledModule {
  readonly imports: Map<string, unknown>;
  readonly loads: Map<string, CompiledModule>;
  readonly attributes: ReadonlyMap<string, Code>;
  readonly templates: ReadonlyMap<string, CompiledFunction>;
}

/**
 * Compiles a file and every file that it loads. Each file becomes one module, even if it is loaded repeatedly or in a
 * cycle.
 */
export class ModuleLoader {
  readonly modules = new Map<string, CompiledModule>();
  readonly #sources = new Map<string, Source>();
  readonly #sourceBudget = new SourceBudget();
  readonly #codeBudget = new CodeBudget();

  constructor(private readonly files: TemplateFiles) {}

  async load(source: Source, tokens: Tokens, includedAt?: SourceLocation): Promise<CompiledModule> {
    const file = path.resolve(source.file ?? '');
    const known = this.modules.get(file);
    if (known) return known;
    if (includedAt) checkIncludeDepth(includedAt);
    const parsed = parseModule({ source, offset: 0, includedAt }, tokens, this.#codeBudget);
    const module: CompiledModule = {
      imports: new Map(),
      loads: new Map(),
      attributes: new Map([...parsed.attributes].map(([name, script]) => [name, compile(script)])),
      templates: new Map(
        [...parsed.templates].map(([name, { params, script }]) => [name, { params, code: compile(script) }]),
      ),
    };
    this.modules.set(file, module);
    for (const { location, name, alias } of parsed.imports) {
      module.imports.set(alias, await withLocatedErrors(location, () => importModule(name, file, this.files)));
    }
    for (const load of parsed.loads) {
      module.loads.set(load.alias, await withLocatedErrors(load.location, () => this.#follow(load)));
    }
    return module;
  }

  /** Reads a file. It counts towards the size limit once for each name and loading file that lead to it. */
  read(name: string, includingFile?: string): Source {
    const key = `${includingFile}\0${name}`;
    const source = this.#sources.get(key) ?? this.files.load(name, includingFile);
    if (!this.#sources.has(key)) this.#sourceBudget.spend(Buffer.byteLength(source.text));
    this.#sources.set(key, source);
    return source;
  }

  #follow(load: Load): Promise<CompiledModule> {
    return this.load(this.read(load.name, load.abs ? undefined : load.location.source.file), load, load.location);
  }
}

async function withLocatedErrors<T>(location: SourceLocation, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw locateError(location, error);
  }
}
