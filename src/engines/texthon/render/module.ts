/** Calls a template function. It looks its names up in `module`, which may be a mixin of the module that defines it. */
export type TemplateFunction = (module: Module, args: readonly unknown[]) => unknown;

/** The templates, attributes and aliases of one file, as one render sees them. */
export class Module {
  /** The object that template code sees: `lib.name` reads or sets a member, and `lib(a, b)` makes a mixin. */
  readonly proxy: object;

  constructor(
    private readonly templates: ReadonlyMap<string, TemplateFunction>,
    private readonly members = new Map<string, unknown>(),
    private readonly fallbacks: readonly unknown[] = [],
  ) {
    const mixin = (...others: unknown[]): object =>
      new Module(templates, new Map(members), [...fallbacks, ...others]).proxy;
    this.proxy = new Proxy(mixin, {
      get: (_, name) => (typeof name === 'string' ? this.get(name) : undefined),
      set: (_, name, value) => Boolean(members.set(String(name), value)),
    });
  }

  defines(name: string): boolean {
    return this.members.has(name) || this.templates.has(name);
  }

  /** Returns the module's own member, or else the member of the first fallback that has one. */
  get(name: string): unknown {
    if (this.members.has(name)) return this.members.get(name);
    const template = this.templates.get(name);
    if (template) return (...args: unknown[]) => template(this, args);
    for (const fallback of this.fallbacks) {
      const found = Object(fallback)[name];
      if (found !== undefined) return found;
    }
    return undefined;
  }

  set(name: string, value: unknown): void {
    this.members.set(name, value);
  }
}
