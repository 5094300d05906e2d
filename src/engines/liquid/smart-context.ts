import { Context, Drop, type FilterImplOptions, type Liquid, type RenderOptions, type Scope, toValue } from 'liquidjs';
import { anyName } from '../../template/any-name.js';
import { MAX_NESTING } from '../../template/limits.js';
import { Html } from '../../template/marked-text.js';
import { Member } from '../../template/render/member.js';
import { isPlainObject, isRecord, refusePromise } from '../../template/values.js';
import type { Values } from '../driver-for.js';
import { includeDepthError } from '../source-budget.js';
import type { Steps } from '../steps.js';
import { unmarked } from './marked-text.js';

/** Each level of a recursive partial opens a scope for itself, and usually one for its loop. */
const MAX_SCOPES = 2 * MAX_NESTING;

/**
 * A LiquidJS context that reads smart objects as dot notation does, and stops a partial that includes itself endlessly.
 */
export class SmartContext extends Context {
  #depth = 0;

  /** The values are globals, so that `{% render %}` sees them too. */
  static of(liquid: Liquid, values: Values, sync: boolean): SmartContext {
    const options: RenderOptions = { sync, globals: { ...liquid.options.globals, ...values } };
    return new SmartContext(Object.create(null), liquid.options, options, { liquid });
  }

  override readProperty(target: Scope, key: string | number | Drop): unknown {
    if (unmarked(target) !== target) return key === 'size' ? String(target).length : undefined;
    if (isSmart(target)) return this.#checkPromise(new Member(String(toValue(unmarked(key)))).of(target));
    const value = super.readProperty(target, unmarked(key));
    return target instanceof Drop && key === 'super' ? asHtml(value) : this.#checkPromise(value);
  }

  /** Returns the value, or throws if it is a promise and the render is synchronous. */
  #checkPromise(value: unknown): unknown {
    return this.sync ? refusePromise(value) : value;
  }

  override push(scope: object): number {
    if (++this.#depth > MAX_SCOPES) throw includeDepthError();
    return super.push(scope);
  }

  override pop(): Scope | undefined {
    this.#depth--;
    return super.pop();
  }

  /**
   * A filter such as `where` reads a key in the scope of one `item`. That scope must not fall back on the page's
   * values.
   */
  override spawn(item?: Scope): Context {
    const itemScope = { [anyName]: (name: string) => item && this.readProperty(item, name) };
    const scope = item === undefined ? Object.create(null) : new Proxy(itemScope, { has: () => true });
    const child = new SmartContext(scope, this.opts, { sync: this.sync, globals: this.globals }, this);
    child.#depth = this.#depth + 1;
    if (child.#depth > MAX_SCOPES) throw includeDepthError();
    return child;
  }
}

/**
 * The filter that calls a method, as in `{{ href | call: 'translate', 'de' }}`. Named arguments are collected in one
 * object, which is passed last.
 */
export const callFilter: FilterImplOptions = function (target, method, ...args) {
  const isNamed = (_: unknown, at: number): boolean => Array.isArray(this.token.args[at + 1]);
  const named = args.filter(isNamed).map(([name, value]) => [name, toValue(value)]);
  const positional = args.filter((arg, at) => !isNamed(arg, at)).map(toValue);
  const all = named.length > 0 ? [...positional, Object.fromEntries(named)] : positional;
  const result = new Member(String(method)).of(target, all);
  return this.context.sync ? refusePromise(result) : result;
};

function isSmart(target: unknown): boolean {
  if (!isRecord(target) || target instanceof Drop) return false;
  return anyName in target || !(isPlainObject(target) || 'toLiquid' in target);
}

/** `block.super` is rendered output, so it is already escaped. */
function* asHtml(steps: unknown): Steps<Html> {
  return new Html(String(yield steps));
}
