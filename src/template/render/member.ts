import { type AnswersAnyName, anyName } from '../any-name.js';
import { Html, RequestText } from '../marked-text.js';

const NO_ARGUMENTS: readonly unknown[] = Object.freeze([]);

/**
 * One step of a dotted name, made once when a template is compiled. It reads keys, getters and Map entries, calls
 * methods, and asks `anyName` objects and proxies. It never reaches `constructor`, `__proto__` or a built-in prototype.
 */
export class Member {
  readonly #name: string;
  readonly #folded: string | undefined;
  readonly #forbidden: boolean;
  // One tag mostly sees one class, so the last search of a prototype chain is kept.
  #prototype: object | null = null;
  #inherited: string | undefined;

  constructor(name: string, caseSensitive = true) {
    this.#name = name;
    this.#folded = caseSensitive ? undefined : name.toLowerCase();
    this.#forbidden = /^(?:constructor|__proto__)$/i.test(name);
  }

  /** `undefined` if there is no such thing. The answer may be a promise. */
  of(target: unknown, args: readonly unknown[] = NO_ARGUMENTS): unknown {
    if (typeof target !== 'object' || target === null || this.#forbidden) return undefined;
    if (answersAnyName(target)) return target[anyName](this.#name, args);
    const value = this.#read(target);
    return typeof value === 'function' ? Reflect.apply(value, target, args) : value;
  }

  #read(target: object): unknown {
    // The bare text of marked text would escape its rules.
    if (target instanceof Html || target instanceof RequestText) return undefined;
    const name = this.#name;
    if (target instanceof Map) {
      const entry = target.has(name) ? name : this.#matchIn(target.keys());
      if (entry !== undefined) return target.get(entry);
    }
    if (Object.hasOwn(target, name)) return Reflect.get(target, name);
    const prototype: object | null = Object.getPrototypeOf(target);
    const inherited = this.#inheritedKey(prototype);
    const key = inherited === name ? name : (this.#matchIn(Object.keys(target)) ?? inherited);
    if (key !== undefined) return Reflect.get(target, key);
    // A name still found is a built-in's. One that is not may yet be answered by a proxy.
    return prototype && name in prototype ? undefined : Reflect.get(target, name);
  }

  #inheritedKey(prototype: object | null): string | undefined {
    if (prototype !== this.#prototype) {
      const names = inheritedNames(prototype);
      this.#inherited = names.includes(this.#name) ? this.#name : this.#matchIn(names);
      this.#prototype = prototype;
    }
    return this.#inherited;
  }

  #matchIn(keys: Iterable<unknown>): string | undefined {
    if (this.#folded === undefined) return undefined;
    for (const key of keys) if (typeof key === 'string' && key.toLowerCase() === this.#folded) return key;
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

/** The language's prototypes, of any realm, and those of Node's globals such as Buffer and URL. */
function isBuiltIn(prototype: object): boolean {
  const owner: unknown = Object.getOwnPropertyDescriptor(prototype, 'constructor')?.value;
  // Iterators and generators have no constructor function of their own.
  if (typeof owner !== 'function') return Symbol.iterator in prototype || Symbol.asyncIterator in prototype;
  if (Function.prototype.toString.call(owner).endsWith('{ [native code] }')) return true;
  return Reflect.get(globalThis, owner.name) === owner;
}
