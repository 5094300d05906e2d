import { keyOf, type Settings } from '../settings.js';
import { LOOP_CONTEXT } from './loop-context.js';

/** One name in one scope, and how the tags there use it. */
export interface Declaration {
  /** The index of the name's value in the array of values that a render uses. */
  readonly slot: number;
  printed: boolean;
  tested: boolean;
  /** The name is read before a dot, as an argument or by a custom tag, so its value may be of any kind. */
  takesAnyValue: boolean;
  /** The scope inside the loops that have this name. */
  body: Scope | undefined;
}

/**
 * The names at the top level, or inside one loop. Every name has a slot in a single array of values. With `globalVars`,
 * all scopes share a name's slot, so an outer value is visible until a row shadows it.
 */
export class Scope {
  readonly declarations = new Map<string, Declaration>();
  readonly children: Scope[] = [];
  readonly #slots: { readonly empty: undefined[]; readonly shared: Map<string, number> };

  constructor(
    readonly settings: Settings,
    readonly parent?: Scope,
  ) {
    this.#slots = parent ? parent.#slots : { empty: [], shared: new Map() };
    parent?.children.push(this);
  }

  /** Returns a new array with an empty slot for every name in the whole template. */
  emptySlots(): unknown[] {
    return this.#slots.empty.slice();
  }

  declare(name: string): Declaration {
    const key = keyOf(name, this.settings);
    let declaration = this.declarations.get(key);
    if (!declaration) {
      declaration = { slot: this.#slotFor(key), printed: false, tested: false, takesAnyValue: false, body: undefined };
      this.declarations.set(key, declaration);
    }
    return declaration;
  }

  /** Returns the scope inside the loops named `name`. */
  bodyOf(name: string): Scope {
    const declaration = this.declare(name);
    declaration.body ??= new Scope(this.settings, this);
    return declaration.body;
  }

  /** Finds the declaration that a row's key sets. With `globalVars`, it may belong to a nested loop. */
  findDeclaration(key: string): Declaration | undefined {
    const own = this.declarations.get(key);
    if (own || !this.settings.globalVars || !this.parent || !this.#slots.shared.has(key)) return own;
    for (const child of this.children) {
      const inner = child.findDeclaration(key);
      if (inner) return inner;
    }
    return undefined;
  }

  isLoopContext(key: string): boolean {
    return this.settings.loopContextVars && this.parent !== undefined && LOOP_CONTEXT.has(key);
  }

  /** Lists the names as tags write them, like HTML::Template: `a.b` is listed, and `a` is not. */
  names(): string[] {
    const names = [...this.declarations].filter(([, declaration]) => isListed(declaration)).map(([key]) => key);
    return [...names, ...[...LOOP_CONTEXT.keys()].filter((key) => this.isLoopContext(key))];
  }

  /** With `structureVars`, returns the slots of `a` and `a.b` for the key `a.b.c`. */
  structureSlots(key: string): number[] {
    if (!this.settings.structureVars) return [];
    return [...key.matchAll(/\./g)].flatMap(({ index }) => this.findDeclaration(key.slice(0, index))?.slot ?? []);
  }

  #slotFor(key: string): number {
    const { empty, shared } = this.#slots;
    const slot = shared.get(key) ?? empty.push(undefined) - 1;
    if (this.settings.globalVars) shared.set(key, slot);
    return slot;
  }
}

/** Tells whether `param()` and `query()` list the name. They leave out one that is only part of a dotted name. */
export function isListed({ printed, tested, body }: Declaration): boolean {
  return printed || tested || body !== undefined;
}
