import { PageLookupError } from '../../../errors.js';
import { anyName } from '../../../template/any-name.js';
import { Html, RequestText } from '../../../template/marked-text.js';
import type { Script } from '../parse/script.js';
import { answersAnyName, anyNameProxy } from './any-name-proxy.js';
import type { Module } from './module.js';
import type { RenderState } from './render-state.js';
import { UTILITIES } from './utilities.js';

/** The names that every template has in addition to its parameters. */
export const BUILT_IN_NAMES: readonly string[] = ['_module', '_output', '_utils', '_args', '_kwargs'];

/**
 * One call of a template function. The compiled code does all its reading, calling and printing through this object.
 */
export class Frame {
  /** The position in the script that the code has reached, which is where an error is reported. */
  at = -1;
  output = '';
  readonly wrap = anyNameProxy;
  /** The compiled code assigns undeclared variables as properties of this object. */
  readonly names: object = new Proxy(
    {},
    {
      get: (_, name) => this.#find(String(name)),
      set: (_, name, value) => Boolean(this.locals.set(String(name), value)),
    },
  );
  readonly #depth: number;

  constructor(
    private readonly state: RenderState,
    private readonly module: Module,
    private readonly script: Script,
    private readonly locals: Map<string, unknown>,
  ) {
    this.#depth = state.depth + 1;
    locals.set('_module', module.proxy).set('_utils', UTILITIES);
    locals.set('_output', { write: (value: unknown) => this.print(value) });
  }

  printText(index: number): void {
    this.output += this.script.texts[index];
  }

  /** Prints a value. A function is called and its result is printed, as in the other template languages. */
  print(value: unknown): unknown {
    const result: unknown = typeof value === 'function' ? value() : value;
    if (result instanceof Promise) return result.then((resolved) => this.print(resolved));
    this.output += this.state.print(result);
    return undefined;
  }

  read(at: number, name: string): unknown {
    this.at = at;
    return this.#find(name);
  }

  /** Reads a member. Every member of `null` or `undefined` is `undefined`. */
  get(at: number, target: unknown, key: PropertyKey): unknown {
    this.at = at;
    return Object(isMarked(target) ? target.text : target)[key];
  }

  /** Calls a function. `label` names it in an error, and is `null` for an optional call such as `f?.()`. */
  call(at: number, callee: unknown, args: unknown[], label: string | null, self?: unknown): unknown {
    this.at = at;
    if (typeof callee === 'function') return this.state.atDepth(this.#depth, () => Reflect.apply(callee, self, args));
    if (label === null) return undefined;
    throw new PageLookupError('TEMPLATE_RUNTIME', `${label} is not a function.`);
  }

  /**
   * Calls a method. It keeps the marking of `RequestText`, and that of `Html` through `join` and the `trim` methods.
   */
  callMethod(at: number, target: unknown, key: PropertyKey, args: unknown[], label: string | null): unknown {
    this.at = at;
    if (target === undefined || target === null) return undefined;
    if (answersAnyName(target)) return target[anyName](String(key), args);
    if (key === 'join' && Array.isArray(target) && target.some(isMarked)) {
      return new Html(target.map(this.state.print).join(this.state.print(args[0] ?? ',')));
    }
    const result = this.call(at, this.get(at, target, key), args, label, isMarked(target) ? target.text : target);
    if (typeof result !== 'string') return result;
    if (target instanceof RequestText) return new RequestText(result);
    return target instanceof Html && String(key).startsWith('trim') ? new Html(result) : result;
  }

  /** Waits for all the promises in an array. `items.map(row)` can return such an array, because `map` does not wait. */
  awaitAll(result: unknown): unknown {
    return Array.isArray(result) && result.some((item) => item instanceof Promise) ? Promise.all(result) : result;
  }

  #find(name: string): unknown {
    const { locals, module, state } = this;
    if (locals.has(name)) return locals.get(name);
    if (module.defines(name)) return module.get(name);
    if (name in state.values) return state.values[name];
    return module.get(name) ?? (isGlobal(name) ? Reflect.get(globalThis, name) : undefined);
  }
}

export function isGlobal(name: string): boolean {
  return Object.hasOwn(globalThis, name);
}

function isMarked(value: unknown): value is Html | RequestText {
  return value instanceof Html || value instanceof RequestText;
}
