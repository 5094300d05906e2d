import { PageLookupError } from '../errors.js';
import { readOptions } from './options/read-options.js';
import type { AnyCaseOptions, Associate } from './options/template-options.js';
import type { Plugin, TagFunction } from './plugins/plugin.js';
import { Program } from './program/program.js';
import { ProgramCache } from './program/program-cache.js';
import { kindAt, namesInLoop, type ParamPath } from './program/query.js';
import { RecursiveRender } from './program/recursive-render.js';
import { type Reference, referencesOf } from './program/references.js';
import { fillFromAssociates } from './render/associate.js';
import { Params } from './render/params.js';
import { RenderState } from './render/render-state.js';
import { listOf } from './settings.js';
import { describeValue, isRecord } from './values.js';

/** The options of `new Template`, in camelCase or in Perl's snake_case. */
export type TemplateOptions = AnyCaseOptions<Template>;

/** A plugin adds filters, escapes or tags to the template language. */
export type TemplatePlugin = Plugin<Template>;

/** A custom tag returns the value that `<TMPL_YOURS …>` prints, or a promise of it. */
export type CustomTag = TagFunction<Template>;

type Values = Readonly<Record<string, unknown>>;

export interface PrintTo {
  /** A stream, or anything else that can be written to. It is left open. */
  readonly printTo: { write(text: string): unknown };
}

/**
 * A template in the language of Perl's HTML::Template, and the values to fill it with.
 *
 * @example
 * const template = new Template({ source: 'Hello, <TMPL_VAR name>!' });
 * template.param({ name: 'world' });
 * template.output(); // 'Hello, world!'
 */
export class Template {
  static readonly #cache = new ProgramCache();

  readonly #associates: readonly Associate[];
  #program: Program;
  #params: Params;

  constructor(options: TemplateOptions | Program) {
    if (options instanceof Program) {
      this.#program = options;
      this.#associates = listOf(options.options.associate);
    } else {
      // Associated objects belong to this instance alone, so they are kept out of the shared cache.
      const { associate, ...shared } = readOptions(options);
      this.#program = Template.#cache.load(shared);
      this.#associates = listOf(associate);
    }
    this.#params = new Params(this.#program.compiled.root, this.#program.origin.source.file);
  }

  /** The file name as it was given, or `undefined` if the template did not come from a file. */
  get filename(): string | undefined {
    return this.#program.origin.filename;
  }

  get native(): this {
    return this;
  }

  /** The notes that plugins left while the template was loaded. */
  get notes(): ReadonlyMap<string, unknown> {
    return this.#program.notes;
  }

  /** The text that the plugin HEAD_BODY removed, up to and including `<body>`. */
  get header(): string {
    return String(this.notes.get('header') ?? '');
  }

  /** Lists the parameter names at the top level. */
  param(): string[];
  param(name: string): unknown;
  /** Sets a parameter. A function is called when a tag needs its value. A promise works only with `render`. */
  param(name: string, value: unknown): void;
  param(values: Values): void;
  param(...args: unknown[]): unknown {
    const [first] = args;
    if (args.length === 0) return this.query();
    if (args.length === 1 && typeof first === 'string') return this.#params.get(first);
    if (args.length === 1 && isRecord(first)) {
      const values = first instanceof Map ? Object.fromEntries(first) : first;
      for (const name of Object.keys(values)) this.#params.set(name, values[name]);
    } else if (args.length % 2 === 0 && typeof first === 'string') {
      for (let at = 0; at < args.length; at += 2) this.#params.set(String(args[at]), args[at + 1]);
    } else {
      const given = args.map(describeValue).join(', ');
      throw new PageLookupError(
        'TEMPLATE_PARAM',
        `param() takes a name, a name and a value, or an object. It was given ${given}.`,
      );
    }
    return undefined;
  }

  /** Sets parameters like `param`, but ignores those that the template does not use or cannot take. */
  offer(values: Values): void {
    for (const name of Object.keys(values)) this.#params.offer(name, values[name]);
  }

  clearParams(): void {
    this.#params.clear();
  }

  /** Tells whether any tag, in any loop, reads `name` on its own, before a dot or as an argument. */
  uses(name: string): boolean {
    return this.#program.uses(name);
  }

  /**
   * Returns the names at the top level, the kind of one name, or the names inside a loop.
   *
   * @example
   * template.query({ name: ['people', 'age'] }); // 'VAR'
   * template.query({ loop: 'people' }); // ['name', 'age']
   */
  query(): string[];
  query(question: { readonly name: ParamPath }): 'VAR' | 'LOOP' | undefined;
  query(question: { readonly loop: ParamPath }): string[] | undefined;
  query(question?: { readonly name?: ParamPath; readonly loop?: ParamPath }): unknown {
    const { root } = this.#program.compiled;
    if (question === undefined) return root.names();
    if (question.name !== undefined) return kindAt(root, question.name);
    if (question.loop !== undefined) return namesInLoop(root, question.loop);
    throw new PageLookupError('TEMPLATE_PARAM', 'query() takes { name }, { loop } or no argument.');
  }

  /** Lists every tag that reads a value, with its place in the file and the loops around it. */
  references(): Reference[] {
    return [...referencesOf(this.#program.compiled.nodes)];
  }

  /** Compiles the template again with one more plugin. The parameters keep their values. */
  addPlugin(plugin: string | TemplatePlugin): void {
    this.#usePlugins([...listOf(this.#program.options.plugins), plugin]);
  }

  clearPlugins(): void {
    this.#usePlugins([]);
  }

  /** Returns the rendered text. It throws if a tag reads a promise. */
  output(): string;
  output(options: PrintTo): undefined;
  output(options?: PrintTo): string | undefined {
    const { compiled, settings } = this.#program;
    return deliver(
      settings.extraPasses > 0 ? this.#recursiveRender().output() : compiled.output(this.#renderState()),
      options,
    );
  }

  /** Renders like `output`, but waits for the values that are promises. */
  render(): Promise<string>;
  render(options: PrintTo): Promise<undefined>;
  render(options?: PrintTo): Promise<string | undefined> {
    const { compiled, settings } = this.#program;
    // This is not an async function, because that would allocate a second promise for every page.
    try {
      const text = settings.extraPasses > 0 ? this.#recursiveRender().render() : compiled.render(this.#renderState());
      return options ? text.then((done) => deliver(done, options)) : text;
    } catch (error) {
      return Promise.reject(error);
    }
  }

  #renderState(): RenderState {
    return new RenderState(this.#allParams().slots(), this, this.#program.settings);
  }

  #recursiveRender(): RecursiveRender {
    return new RecursiveRender(this.#program, this.#allParams(), this);
  }

  /** Returns the parameters that were set, with the gaps filled from `associate` and `intrinsicVars`. */
  #allParams(): Params {
    const program = this.#program;
    const { intrinsicVars } = program.settings;
    if (!intrinsicVars && this.#associates.length === 0) return this.#params;
    const params = this.#params.copyFor(program.compiled.root);
    fillFromAssociates(params, intrinsicVars ? [...this.#associates, program.intrinsics()] : this.#associates);
    return params;
  }

  #usePlugins(plugins: readonly (string | TemplatePlugin)[]): void {
    const { options, origin } = this.#program;
    this.#program = new Program(readOptions({ ...options, plugins }), origin);
    this.#params = this.#params.copyFor(this.#program.compiled.root);
  }
}

/** Returns the text, or writes it to the `printTo` stream if there is one. */
function deliver(text: string, options: PrintTo | undefined): string | undefined {
  const stream: PrintTo['printTo'] | undefined = options && (options.printTo ?? Reflect.get(options, 'print_to'));
  if (!stream) return text;
  stream.write(text);
  return undefined;
}
