import type { Settings } from '../settings.js';
import { errorAt, type SourceLocation } from '../source/location.js';
import { isList } from '../values.js';

/** The state of one render. A loop row shadows the outer values of its names, which are restored when the row ends. */
export class RenderState {
  // These two arrays form a stack of the shadowed slots and the values that they held before.
  readonly #shadowedSlots: number[] = [];
  readonly #shadowedValues: unknown[] = [];
  /** The positions in that stack that `shadowIfUnset` wrote. */
  #fallbackPositions: Set<number> | undefined;
  #depth = 0;
  #unset: Map<string, SourceLocation> | undefined;

  constructor(
    readonly values: unknown[],
    /** The `Template` being rendered, which is passed to lazy values and custom tags. */
    readonly template: object,
    private readonly settings: Settings,
    /** Replaces a visitor's escaped text with a placeholder. Only `recursiveTemplates` needs this. */
    readonly maskRequestText?: (text: string) => string,
  ) {}

  /** Returns the value in a slot. A function is a lazy value, so it is called. */
  read(slot: number): unknown {
    const value = this.values[slot];
    return typeof value === 'function' ? this.#callLazy(slot, value) : value;
  }

  /** Passing this to `restore` undoes all shadowing from now on. */
  get checkpoint(): number {
    return this.#depth;
  }

  shadow(slot: number, value: unknown): void {
    const depth = this.#depth++;
    this.#shadowedSlots[depth] = slot;
    this.#shadowedValues[depth] = this.values[slot];
    this.values[slot] = value;
  }

  /** Shadows a slot only if it is empty, or if its value also came from this method, for an outer item. */
  shadowIfUnset(slot: number, value: unknown): void {
    this.#fallbackPositions ??= new Set();
    if (this.values[slot] !== undefined) {
      const position = this.#depth > 0 ? this.#shadowedSlots.lastIndexOf(slot, this.#depth - 1) : -1;
      if (!this.#fallbackPositions.has(position)) return;
    }
    this.#fallbackPositions.add(this.#depth);
    this.shadow(slot, value);
  }

  restore(checkpoint: number): void {
    for (let at = this.#depth - 1; at >= checkpoint; at--) {
      this.values[this.#shadowedSlots[at] ?? 0] = this.#shadowedValues[at];
      this.#fallbackPositions?.delete(at);
    }
    this.#depth = checkpoint;
  }

  noteUnset(name: string, location: SourceLocation): string {
    this.#unset ??= new Map();
    if (!this.#unset.has(name)) this.#unset.set(name, location);
    return '';
  }

  /** Returns the output, unless `dieOnUnsetParams` found unset variables. Then one error names them all. */
  finish(output: string): string {
    const [location] = this.#unset?.values() ?? [];
    if (!this.#unset || !location) return output;
    const names = [...this.#unset.keys()].map((name) => `"${name}"`).join(', ');
    throw errorAt(
      location,
      'TEMPLATE_PARAM',
      `These variables are not set: ${names}. Set each one, give it a DEFAULT, or turn off dieOnUnsetParams.`,
    );
  }

  #callLazy(slot: number, lazy: CallableFunction): unknown {
    const value: unknown = Reflect.apply(lazy, undefined, [this.template]);
    const { cacheLazyVars, cacheLazyLoops } = this.settings;
    const cached = isList(value) ? cacheLazyLoops : cacheLazyVars || (cacheLazyLoops && value instanceof Promise);
    if (cached) this.values[slot] = value;
    return value;
  }
}
