import { PageLookupError } from '../../../errors.js';
import { MAX_NESTING } from '../../../template/limits.js';
import { Html } from '../../../template/marked-text.js';
import { locateError } from '../../../template/source/location.js';
import { isPlainObject } from '../../../template/values.js';
import type { Values } from '../../driver-for.js';
import type { Steps } from '../../steps.js';
import type { Code } from '../compile/compile.js';
import type { CompiledFunction, CompiledModule } from '../module-loader.js';
import { Frame } from './frame.js';
import { Module, type TemplateFunction } from './module.js';
import { RenderState } from './render-state.js';

/** Renders a Texthon template once. It creates its own modules, so nothing that one page sets is seen by the next. */
export class Renderer {
  readonly #state: RenderState;
  readonly #modules = new Map<CompiledModule, Module>();

  /** `runSteps` is `runSync` or `runAsync`, which decides whether promises are waited for. */
  constructor(
    values: Values,
    private readonly escaped: boolean,
    private readonly runSteps: <T>(steps: Steps<T>) => T | Promise<T>,
  ) {
    this.#state = new RenderState(values, escaped);
  }

  /** Renders the template `main`. Its parameters take the page's values of the same names. */
  *renderPage(compiled: CompiledModule, main: CompiledFunction): Steps<string> {
    const module = yield* this.#instantiate(compiled);
    const args = (main.params ?? []).map((name) => this.#state.values[name]);
    return String(yield* this.#renderFunction(module, main, args, this.#state.values));
  }

  /** Calls a template function, and returns its text or a promise of it. */
  #call(module: Module, template: CompiledFunction, args: readonly unknown[]): unknown {
    if (this.#state.depth >= MAX_NESTING) {
      throw new PageLookupError(
        'LIMIT_EXCEEDED',
        `Templates call each other over ${MAX_NESTING} levels deep. Does one call itself without end?`,
      );
    }
    const last = args.at(-1);
    return this.runSteps(this.#renderFunction(module, template, args, isPlainObject(last) ? last : {}));
  }

  *#renderFunction(
    module: Module,
    { params, code }: CompiledFunction,
    args: readonly unknown[],
    keywords: Values,
  ): Steps<Html | string> {
    const locals = new Map(params?.map((name, at) => [name, args[at]]));
    const frame = new Frame(this.#state, module, code.script, locals.set('_args', args).set('_kwargs', keywords));
    yield* execute(code, frame);
    return this.escaped ? new Html(frame.output) : frame.output;
  }

  *#instantiate(compiled: CompiledModule): Steps<Module> {
    const known = this.#modules.get(compiled);
    if (known) return known;
    const templates = new Map<string, TemplateFunction>();
    for (const [name, template] of compiled.templates) {
      templates.set(name, (module, args) => this.#call(module, template, args));
    }
    const module = new Module(templates, new Map(compiled.imports));
    this.#modules.set(compiled, module);
    for (const [alias, loaded] of compiled.loads) module.set(alias, (yield* this.#instantiate(loaded)).proxy);
    for (const [name, code] of compiled.attributes) {
      module.set(name, yield* execute(code, new Frame(this.#state, module, code.script, new Map())));
    }
    return module;
  }
}

/** Runs compiled code, and points any error at the place in the file that the code had reached. */
function* execute(code: Code, frame: Frame): Steps<unknown> {
  try {
    return yield* code.run(frame);
  } catch (error) {
    throw locateError(code.script.locationAt(frame.at), error);
  }
}
