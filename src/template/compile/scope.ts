import { keyOf, type Settings } from '../settings.js';
import { LOOP_CONTEXT } from './loop-context.js';

/** One name in one scope, and how the tags there use it. */
export interface Declaration {
  /** Where its value is kept during output. */
  readonly slot: number;
  printed: boolean;
  tested: boolean;
  /** Read before a dot or as an argument, so any kind of value will do. */
  navigated: boolean;
  /** The inside of the loops of this name. */
  body: Scope | undefined;
}

/**
 * The names of the top level, or of a loop's rows. Every name has a slot in one array of values.
 * With `globalVars` all scopes share a name's slot, so an outer value shows through until a row covers it.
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

  /** A fresh array of values for the whole template. */
  emptySlots(): unknown[] {
    return this.#slots.empty.slice();
  }

  declare(name: string): Declaration {
    const key = keyOf(name, this.settings);
    let declaration = this.declarations.get(key);
    if (!declaration) {
      declaration = { slot: this.#slotFor(key), printed: false, tested: false, navigated: false, body: undefined };
      this.declarations.set(key, declaration);
    }
    return declaration;
  }

  /** The scope inside the loops named `name`. */
  bodyOf(name: string): Scope {
    const declaration = this.declare(name);
    declaration.body ??= new Scope(this.settings, this);
    return declaration.body;
  }

  /** The declaration that a value given to this scope would reach. */
  reach(key: string): Declaration | undefined {
    const own = this.declarations.get(key);
    if (own || !this.settings.globalVars || !this.parent || !this.#slots.shared.has(key)) return own;
    for (const child of this.children) {
      const inner = child.reach(key);
      if (inner) return inner;
    }
    return undefined;
  }

  isLoopContext(key: string): boolean {
    return this.settings.loopContextVars && this.parent !== undefined && LOOP_CONTEXT.has(key);
  }

  /** The names as tags write them, which is what HTML::Template lists: `a.b`, and not `a`. */
  names(): string[] {
    const names = [...this.declarations].filter(([, declaration]) => isListed(declaration)).map(([key]) => key);
    return [...names, ...[...LOOP_CONTEXT.keys()].filter((key) => this.isLoopContext(key))];
  }

  /** For `structureVars`: the slots of `a` and `a.b`, given `a.b.c`. */
  structureSlots(key: string): number[] {
    if (!this.settings.structureVars) return [];
    return [...key.matchAll(/\./g)].flatMap(({ index }) => this.reach(key.slice(0, index))?.slot ?? []);
  }

  #slotFor(key: string): number {
    const { empty, shared } = this.#slots;
    const slot = shared.get(key) ?? empty.push(undefined) - 1;
    if (this.settings.globalVars) shared.set(key, slot);
    return slot;
  }
}

export function isListed({ printed, tested, body }: Declaration): boolean {
  return printed || tested || body !== undefined;
}
