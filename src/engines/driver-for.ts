import { PageLookupError } from '../errors.js';
import { describeValue, ignoreRejection, isRecord } from '../template/values.js';
import type { LoadedTemplate, TemplateDriver } from './engine.js';

export type Values = Readonly<Record<string, unknown>>;

/** What a template language has to provide. `driverFor` adds the handling of parameters. */
export interface CompiledTemplate {
  readonly filename: string;
  readonly native: unknown;
  /** The template's file and every file that it includes. */
  readonly files: readonly string[];
  /** The names of the parameters that those files read. */
  readonly names: ReadonlySet<string>;
  /**
   * True if the template may read other parameters that only rendering reveals, as when a value names a file to
   * include.
   */
  readonly openEnded?: boolean;
  /** Those of `names` whose members the template reads, or that it hands on, if the language can tell. */
  readonly objectNames?: ReadonlySet<string>;
  output(values: Values): string;
  render(values: Values): string | Promise<string>;
}

/**
 * Wraps a compiled template as the `LoadedTemplate` that an engine must return.
 *
 * @example
 * const engine = { load: ({ name }) => driverFor({ filename: name, native, files, names, output, render }) };
 */
export function driverFor(compiled: CompiledTemplate): LoadedTemplate {
  const { names, openEnded = false } = compiled;
  const uses = (name: string): boolean => openEnded || names.has(name);
  return {
    get files() {
      return compiled.files;
    },
    uses,
    names: (name) => names.has(name),
    usesOnlyAsValue: (name) => !openEnded && compiled.objectNames?.has(name) === false,
    create: () => new Driver(compiled, uses),
  };
}

class Driver implements TemplateDriver {
  readonly #compiled: CompiledTemplate;
  #values: Record<string, unknown> = Object.create(null);

  constructor(
    compiled: CompiledTemplate,
    readonly uses: TemplateDriver['uses'],
  ) {
    this.#compiled = compiled;
  }

  get filename(): string {
    return this.#compiled.filename;
  }

  get native(): unknown {
    return this.#compiled.native;
  }

  /** Lists the names that the template reads, followed by any others that are set. */
  param(): string[];
  param(name: string): unknown;
  param(name: string, value: unknown): void;
  param(values: Values): void;
  param(...args: unknown[]): unknown {
    const [first, second] = args;
    if (args.length === 0) return [...new Set([...this.#compiled.names, ...Object.keys(this.#values)])];
    if (typeof first === 'string' && args.length === 1) return this.#values[first];
    if (typeof first === 'string' && args.length === 2) return this.#set([[first, second]]);
    if (isRecord(first) && args.length === 1) return this.#set(first instanceof Map ? first : Object.entries(first));
    const given = args.map(describeValue).join(', ');
    throw new PageLookupError(
      'TEMPLATE_PARAM',
      `param() takes a name, a name and a value, or an object. It was given ${given}.`,
    );
  }

  offer(values: Values): void {
    this.#set(Object.entries(values));
  }

  clearParams(): void {
    this.#values = Object.create(null);
  }

  output(): string {
    return this.#compiled.output(this.#copy());
  }

  async render(): Promise<string> {
    return this.#compiled.render(this.#copy());
  }

  #set(entries: Iterable<readonly [string, unknown]>): void {
    for (const [name, value] of entries) {
      if (value instanceof Promise) ignoreRejection(value);
      this.#values[name] = value;
    }
  }

  /** Each render gets its own copy, so parameters that are set while it waits affect only later renders. */
  #copy(): Values {
    return Object.assign(Object.create(null), this.#values);
  }
}
