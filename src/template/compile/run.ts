import type { Settings } from '../settings.js';
import { errorAt, type Site } from '../source/site.js';
import type { Template } from '../template.js';
import { isList } from '../values.js';

/** The state of one output. A row covers the values of its names, and uncovers them when it ends. */
export class Run {
  /** Pairs of a slot and what it held. */
  readonly #covered: unknown[] = [];
  #depth = 0;
  #unset: Map<string, Site> | undefined;

  constructor(
    readonly values: unknown[],
    readonly template: Template,
    private readonly settings: Settings,
    /** Stands something else in for a visitor's text once it is escaped. */
    readonly shield?: (text: string) => string,
  ) {}

  /** The value in a slot. A function is a lazy value, and is called. */
  read(slot: number): unknown {
    const value = this.values[slot];
    return typeof value === 'function' ? this.#call(slot, value) : value;
  }

  /** Pass this to `uncover` to undo all that is covered from now on. */
  get mark(): number {
    return this.#depth;
  }

  cover(slot: number, value: unknown): void {
    this.#covered[this.#depth++] = slot;
    this.#covered[this.#depth++] = this.values[slot];
    this.values[slot] = value;
  }

  /** Covers a slot only if it is empty. */
  fill(slot: number, value: unknown): void {
    if (this.values[slot] === undefined) this.cover(slot, value);
  }

  uncover(mark: number): void {
    const covered = this.#covered;
    for (let at = this.#depth - 2; at >= mark; at -= 2) this.values[Number(covered[at])] = covered[at + 1];
    this.#depth = mark;
  }

  noteUnset(name: string, site: Site): string {
    this.#unset ??= new Map();
    if (!this.#unset.has(name)) this.#unset.set(name, site);
    return '';
  }

  /** For `dieOnUnsetParams`: one error names them all. */
  finish(output: string): string {
    const [site] = this.#unset?.values() ?? [];
    if (!this.#unset || !site) return output;
    const names = [...this.#unset.keys()].map((name) => `"${name}"`).join(', ');
    throw errorAt(
      site,
      'TEMPLATE_PARAM',
      `Not set: ${names}. Set each, give it a DEFAULT, or turn off dieOnUnsetParams.`,
    );
  }

  #call(slot: number, lazy: CallableFunction): unknown {
    const value: unknown = Reflect.apply(lazy, undefined, [this.template]);
    const { cacheLazyVars, cacheLazyLoops } = this.settings;
    const kept = isList(value) ? cacheLazyLoops : cacheLazyVars || (cacheLazyLoops && value instanceof Promise);
    if (kept) this.values[slot] = value;
    return value;
  }
}
