import type { Settings } from '../settings.js';
import { errorAt, type Site } from '../source/location.js';

import { isList } from '../values.js';

/** The state of one output. A row covers the values of its names, and uncovers them when it ends. */
export class Run {
  // A stack of the slots that are covered, and of what each held.
  readonly #coveredSlots: number[] = [];
  readonly #coveredValues: unknown[] = [];
  /** The places in that stack that `lend` wrote. */
  #lent: Set<number> | undefined;
  #depth = 0;
  #unset: Map<string, Site> | undefined;

  constructor(
    readonly values: unknown[],
    readonly template: object,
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
    const depth = this.#depth++;
    this.#coveredSlots[depth] = slot;
    this.#coveredValues[depth] = this.values[slot];
    this.values[slot] = value;
  }

  /** Covers a slot only if it is empty, or holds no more than what an outer item lent it. */
  lend(slot: number, value: unknown): void {
    this.#lent ??= new Set();
    const empty = this.values[slot] === undefined;
    if (!empty && !(this.#depth > 0 && this.#lent.has(this.#coveredSlots.lastIndexOf(slot, this.#depth - 1)))) return;
    this.#lent.add(this.#depth);
    this.cover(slot, value);
  }

  uncover(mark: number): void {
    for (let at = this.#depth - 1; at >= mark; at--) {
      this.values[this.#coveredSlots[at] ?? 0] = this.#coveredValues[at];
      this.#lent?.delete(at);
    }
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
