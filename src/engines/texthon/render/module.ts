/** Calls a template function. It looks its names up in `module`, which may be a mixin of the module that defines it. */
export type TemplateFunction = (module: Module, args: readonly unknown[]) => unknown;

/** The templates, attributes and aliases of one file, as one filling sees them. */
export class Module {
  /** What templates hold: `lib.name` reads and sets a member, and `lib(a, b)` makes a mixin. */
  readonly face: object;

  constructor(
    private readonly templates: ReadonlyMap<string, TemplateFunction>,
    private readonly members = new Map<string, unknown>(),
    private readonly fallbacks: readonly unknown[] = [],
  ) {
    const mixin = (...others: unknown[]): object =>
      new Module(templates, new Map(members), [...fallbacks, ...others]).face;
    this.face = new Proxy(mixin, {
      get: (_, name) => (typeof name === 'string' ? this.get(name) : undefined),
      set: (_, name, value) => Boolean(members.set(String(name), value)),
    });
  }

  defines(name: string): boolean {
    return this.members.has(name) || this.templates.has(name);
  }

  /** Its own, else that of the first fallback that has one. */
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
