import { type AnswersAnyName, anyName } from '../any-name.js';
import { Html, RequestText } from '../marked-text.js';

const NO_ARGUMENTS: readonly unknown[] = Object.freeze([]);

/**
 * One step of a dotted name, created when the template is compiled. It reads keys, getters and Map entries, calls
 * methods, and asks `anyName` objects and proxies. It never reads `constructor`, `__proto__` or a built-in prototype.
 */
export class Member {
  readonly #name: string;
  readonly #lowerCaseName: string | undefined;
  readonly #forbidden: boolean;
  // A tag usually sees objects of one class, so the result of the last search of a prototype chain is cached.
  #prototype: object | null = null;
  #inherited: string | undefined;

  constructor(name: string, caseSensitive = true) {
    this.#name = name;
    this.#lowerCaseName = caseSensitive ? undefined : name.toLowerCase();
    this.#forbidden = /^(?:constructor|__proto__)$/i.test(name);
  }

  /** Returns this member of `target`, or `undefined` if there is none. The result may be a promise. */
  of(target: unknown, args: readonly unknown[] = NO_ARGUMENTS): unknown {
    if (typeof target !== 'object' || target === null || this.#forbidden) return undefined;
    if (answersAnyName(target)) return target[anyName](this.#name, args);
    const value = this.#read(target);
    return typeof value === 'function' ? Reflect.apply(value, target, args) : value;
  }

  #read(target: object): unknown {
    // Reading `.text` would turn marked text into a plain string, and so bypass its escaping rules.
    if (target instanceof Html || target instanceof RequestText) return undefined;
    const name = this.#name;
    if (target instanceof Map) {
      const entry = target.has(name) ? name : this.#findIgnoringCase(target.keys());
      if (entry !== undefined) return target.get(entry);
    }
    if (Object.hasOwn(target, name)) return Reflect.get(target, name);
    const prototype: object | null = Object.getPrototypeOf(target);
    const inherited = this.#inheritedKey(prototype);
    const key = inherited === name ? name : (this.#findIgnoringCase(Object.keys(target)) ?? inherited);
    if (key !== undefined) return Reflect.get(target, key);
    // If the prototype still has the name, it belongs to a built-in and stays hidden. Otherwise a proxy may answer it.
    return prototype && name in prototype ? undefined : Reflect.get(target, name);
  }

  #inheritedKey(prototype: object | null): string | undefined {
    if (prototype !== this.#prototype) {
      const names = inheritedNames(prototype);
      this.#inherited = names.includes(this.#name) ? this.#name : this.#findIgnoringCase(names);
      this.#prototype = prototype;
    }
    return this.#inherited;
  }

  #findIgnoringCase(keys: Iterable<unknown>): string | undefined {
    if (this.#lowerCaseName === undefined) return undefined;
    for (const key of keys) if (typeof key === 'string' && key.toLowerCase() === this.#lowerCaseName) return key;
    return undefined;
  }
}

function answersAnyName(target: object): target is AnswersAnyName {
  return anyName in target && typeof target[anyName] === 'function';
}

function inheritedNames(prototype: object | null): string[] {
  if (prototype === null || isBuiltIn(prototype)) return [];
  return [...Object.getOwnPropertyNames(prototype), ...inheritedNames(Object.getPrototypeOf(prototype))];
}

/** Recognizes JavaScript's own prototypes, from any realm, and those of Node's globals such as Buffer and URL. */
function isBuiltIn(prototype: object): boolean {
  const owner: unknown = Object.getOwnPropertyDescriptor(prototype, 'constructor')?.value;
  // Iterators and generators have no constructor function of their own.
  if (typeof owner !== 'function') return Symbol.iterator in prototype || Symbol.asyncIterator in prototype;
  if (Function.prototype.toString.call(owner).endsWith('{ [native code] }')) return true;
  return Reflect.get(globalThis, owner.name) === owner;
}
