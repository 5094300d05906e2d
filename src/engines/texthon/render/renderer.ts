import { PageLookupError } from '../../../errors.js';
import { MAX_NESTING } from '../../../template/limits.js';
import { Html } from '../../../template/marked-text.js';
import type { Printer } from '../../../template/render/printer.js';
import { isPlainObject } from '../../../template/values.js';
import type { Values } from '../../driver-for.js';
import { scriptPrinter } from '../../script-printer.js';
import type { Steps } from '../../steps.js';
import type { CompiledFunction, CompiledModule } from '../module-loader.js';
import { Frame } from './frame.js';
import { Module } from './module.js';

/** One filling of a Texthon template. Its modules are its own, so nothing that a page sets reaches the next. */
export class Run {
  readonly print: Printer;
  /** How many template functions are around the code that is running. */
  depth = 0;
  readonly #modules = new Map<CompiledModule, Module>();

  /** `finish` decides whether a promise is waited for. */
  constructor(
    readonly values: Values,
    private readonly escaped: boolean,
    private readonly finish: <T>(steps: Steps<T>) => T | Promise<T>,
  ) {
    this.print = scriptPrinter(escaped);
  }

  /** The parameters of `main` are filled by name. */
  *page(compiled: CompiledModule, main: CompiledFunction): Steps<string> {
    const module = yield* this.#instantiate(compiled);
    const args = (main.params ?? []).map((name) => this.values[name]);
    return String(yield* this.#fill(module, main, args, this.values));
  }

  /** Gives the template's text, or a promise of it. */
  call(module: Module, template: CompiledFunction, args: readonly unknown[]): unknown {
    if (this.depth >= MAX_NESTING) {
      throw new PageLookupError(
        'LIMIT_EXCEEDED',
        `Templates call each other over ${MAX_NESTING} deep. Does one call itself without end?`,
      );
    }
    const last = args.at(-1);
    return this.finish(this.#fill(module, template, args, isPlainObject(last) ? last : {}));
  }

  atDepth<T>(depth: number, work: () => T): T {
    const outer = this.depth;
    this.depth = depth;
    try {
      return work();
    } finally {
      this.depth = outer;
    }
  }

  *#fill(
    module: Module,
    { params, code }: CompiledFunction,
    args: readonly unknown[],
    keywords: Values,
  ): Steps<Html | string> {
    const locals = new Map(params?.map((name, at) => [name, args[at]]));
    const frame = new Frame(this, module, code, locals.set('_args', args).set('_kwargs', keywords));
    yield* frame.steps();
    return this.escaped ? new Html(frame.output) : frame.output;
  }

  *#instantiate(compiled: CompiledModule): Steps<Module> {
    const known = this.#modules.get(compiled);
    if (known) return known;
    const module = new Module(this, compiled.templates, new Map(compiled.imports));
    this.#modules.set(compiled, module);
    for (const [alias, loaded] of compiled.loads) module.set(alias, (yield* this.#instantiate(loaded)).face);
    for (const [name, code] of compiled.attributes)
      module.set(name, yield* new Frame(this, module, code, new Map()).steps());
    return module;
  }
}
