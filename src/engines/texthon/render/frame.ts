import { PageLookupError } from '../../../errors.js';
import { anyName } from '../../../template/any-name.js';
import { Html, RequestText } from '../../../template/marked-text.js';
import type { Script } from '../parse/script.js';
import { answersAnyName, smartView } from './any-name-proxy.js';
import type { Module } from './module.js';
import type { RenderState } from './render-state.js';
import { UTILITIES } from './utilities.js';

/** Every template has these, as well as its parameters. */
export const BUILT_IN_NAMES: readonly string[] = ['_module', '_output', '_utils', '_args', '_kwargs'];

/** One call of a template function. Its compiled code does all its reading, calling and printing through this. */
export class Frame {
  /** The position in the script that has been reached. */
  at = -1;
  output = '';
  readonly seen = smartView;
  /** Where undeclared names are assigned. */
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
    locals.set('_module', module.face).set('_utils', UTILITIES);
    locals.set('_output', { write: (value: unknown) => this.print(value) });
  }

  text(index: number): void {
    this.output += this.script.texts[index];
  }

  /** A function is called for its value, as in the other languages. */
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

  /** A member of nothing is nothing. */
  get(at: number, target: unknown, key: PropertyKey): unknown {
    this.at = at;
    return Object(isMarked(target) ? target.text : target)[key];
  }

  /** `label` names the function in an error. An optional call has none. */
  call(at: number, callee: unknown, args: unknown[], label: string | null, self?: unknown): unknown {
    this.at = at;
    if (typeof callee === 'function') return this.state.atDepth(this.#depth, () => Reflect.apply(callee, self, args));
    if (label === null) return undefined;
    throw new PageLookupError('TEMPLATE_RUNTIME', `${label} is not a function.`);
  }

  send(at: number, target: unknown, key: PropertyKey, args: unknown[], label: string | null): unknown {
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

  /** A callback cannot wait, so `items.map(row)` may give promises. */
  gather(result: unknown): unknown {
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
