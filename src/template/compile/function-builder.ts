import type { RenderState } from '../render/render-state.js';
import { locateError, type SourceLocation } from '../source/location.js';
import { isTrue, itemsOf, refusePromise } from '../values.js';

/** A generated function. `index` and `last` are the current and the last row number of the loop that calls it. */
export type Generated<Result> = (state: RenderState, index?: number, last?: number) => Result;

/**
 * Functions are split at this size, because V8 compiles a huge function slowly, uses much memory and never optimizes
 * it.
 */
const MAX_CONSTANTS = 2000;

/**
 * Assembles one JavaScript function. Nothing from the template is written into its code: text, names and arguments are
 * constants that the code refers to by number.
 *
 * In the generated code, `out` is the output so far, `at` is the number of the current tag's location, and `x` is a
 * temporary. `now(value)` throws if the value is a promise.
 */
export class FunctionBuilder {
  readonly #constants: unknown[] = [];
  readonly #locations: SourceLocation[] = [];
  readonly #variables = new Set<string>();

  constructor(readonly isAsync: boolean) {}

  get isFull(): boolean {
    return this.#constants.length + this.#locations.length >= MAX_CONSTANTS;
  }

  constant(value: unknown): string {
    return `k${this.#constants.push(value) - 1}`;
  }

  /** Declares a variable. Loops at the same depth share their variables, which keeps the stack frame small. */
  variable(name: string, depth: number): string {
    this.#variables.add(name + depth);
    return name + depth;
  }

  /** Returns code that makes later errors point at `location`. */
  at(location: SourceLocation): string {
    return `at=${this.#locations.push(location) - 1}`;
  }

  /** Returns code that awaits the value of `code` if it is a native promise. A synchronous function throws instead. */
  awaited(code: string): string {
    return this.isAsync ? `((x=${code})instanceof Promise?await x:x)` : `now(${code})`;
  }

  build<Result>(body: string): Generated<Result> {
    const locations = this.#locations;
    const fail = (at: number, error: unknown): unknown => (locations[at] ? locateError(locations[at], error) : error);
    const runtime = { isTrue, itemsOf, now: refusePromise, fail };
    // Each constant gets its own `const`, which V8 inlines in optimized code. It does not inline parameters or array
    // items.
    const code = `'use strict';const{${Object.keys(runtime).join()}}=runtime;
      ${this.#constants.map((_, index) => `const k${index}=constants[${index}];`).join('')}
      return(${this.isAsync ? 'async ' : ''}function template(state,index0,last0){
      const values=state.values;let ${["out=''", 'at=0', 'x', ...this.#variables].join()};
      try{${body}}catch(error){throw fail(at,error)}
      return out})`;
    return new Function('runtime', 'constants', code)(runtime, this.#constants);
  }
}
