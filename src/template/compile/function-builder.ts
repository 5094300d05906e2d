import type { Run } from '../render/render-state.js';
import { blame, type Site } from '../source/location.js';
import { isTrue, itemsOf, refusePromise } from '../values.js';

/** `index` and `last` are those of the loop that the function is called in. */
export type Generated<Result> = (run: Run, index?: number, last?: number) => Result;

/** V8 needs time and memory out of proportion for a huge function, and never optimizes it. */
const MAX_CONSTANTS = 2000;

/**
 * Assembles one JavaScript function. Nothing from the template is written into its code: text, names and arguments are
 * constants that the code refers to by number. In the code, `out` is the output so far and `x` a scratch value.
 */
export class FunctionBuilder {
  readonly #constants: unknown[] = [];
  readonly #sites: Site[] = [];
  readonly #variables = new Set<string>();

  constructor(readonly waits: boolean) {}

  get isFull(): boolean {
    return this.#constants.length + this.#sites.length >= MAX_CONSTANTS;
  }

  constant(value: unknown): string {
    return `k${this.#constants.push(value) - 1}`;
  }

  /** Loops of one depth share their variables, so the stack frame stays small however many there are. */
  variable(name: string, depth: number): string {
    this.#variables.add(name + depth);
    return name + depth;
  }

  /** Code that makes `site` the place of any error from here on. */
  at(site: Site): string {
    return `at=${this.#sites.push(site) - 1}`;
  }

  /** Code for the value of `code`, which may be a promise. Only real promises are waited for. */
  settled(code: string): string {
    return this.waits ? `((x=${code})instanceof Promise?await x:x)` : `now(${code})`;
  }

  build<Result>(body: string): Generated<Result> {
    const sites = this.#sites;
    const fail = (at: number, error: unknown): unknown => (sites[at] ? blame(sites[at], error) : error);
    const runtime = { isTrue, itemsOf, now: refusePromise, fail };
    // V8 folds the value of a const into optimized code, and not that of a parameter or an element.
    const code = `'use strict';const{${Object.keys(runtime).join()}}=runtime;
      ${this.#constants.map((_, index) => `const k${index}=constants[${index}];`).join('')}
      return(${this.waits ? 'async ' : ''}function template(run,index0,last0){
      const values=run.values;let ${["out=''", 'at=0', 'x', ...this.#variables].join()};
      try{${body}}catch(error){throw fail(at,error)}
      return out})`;
    return new Function('runtime', 'constants', code)(runtime, this.#constants);
  }
}
