import { PageLookupError } from '../../errors.js';
import { didYouMean } from '../../text/nearest.js';
import type { Declaration, Scope } from '../compile/scope.js';
import { keyOf } from '../settings.js';
import { describeValue, ignoreRejection, isList } from '../values.js';

/** The top-level parameters of one template, stored in the slots that its compiled code reads. */
export class Params {
  readonly #root: Scope;
  readonly #file: string | undefined;
  #values: unknown[];
  /** Values that no tag reads yet. A plugin added later, or a later pass of `recursiveTemplates`, may read them. */
  #undeclared: Map<string, unknown> | undefined;

  constructor(root: Scope, file: string | undefined) {
    this.#root = root;
    this.#file = file;
    this.#values = root.emptySlots();
  }

  get(name: string): unknown {
    const { settings } = this.#root;
    const declaration = this.#find(name);
    if (declaration) return this.#values[declaration.slot];
    if (settings.dieOnBadParams) throw this.#unknownNameError(name);
    return settings.extraPasses > 0 ? this.#undeclared?.get(keyOf(name, settings)) : undefined;
  }

  set(name: string, value: unknown): void {
    const { settings } = this.#root;
    const declaration = this.#find(name);
    if (declaration && !fits(declaration, value)) throw this.#wrongKindError(name, value);
    const structured = settings.structureVars && this.#fillStructure(name);
    if (!declaration && !structured && settings.dieOnBadParams) throw this.#unknownNameError(name);
    this.#store(name, declaration, value);
  }

  /** Sets the value if the template can use it, and ignores it otherwise. */
  offer(name: string, value: unknown): void {
    const { structureVars, extraPasses } = this.#root.settings;
    const declaration = this.#find(name);
    if (structureVars) this.#fillStructure(name);
    if (declaration ? fits(declaration, value) : extraPasses > 0) this.#store(name, declaration, value);
    else if (value instanceof Promise) ignoreRejection(value);
  }

  /** Works like `offer`, but keeps a value that is already set. `read` is called only if its value is needed. */
  offerIfUnset(name: string, read: () => unknown): void {
    const declaration = this.#find(name);
    const current = declaration
      ? this.#values[declaration.slot]
      : this.#undeclared?.get(keyOf(name, this.#root.settings));
    if (current === undefined && (declaration || this.#root.settings.extraPasses > 0)) this.offer(name, read());
  }

  clear(): void {
    this.#values = this.#root.emptySlots();
    this.#undeclared = undefined;
  }

  /** Copies the values for another compiled template, whose top-level scope is `root`. */
  copyFor(root: Scope): Params {
    const copy = new Params(root, this.#file);
    const declared = [...this.#root.declarations].map(([key, { slot }]) => [key, this.#values[slot]] as const);
    for (const [key, value] of [...declared, ...(this.#undeclared ?? [])]) {
      if (value === undefined) continue;
      if (copy.#find(key)) copy.offer(key, value);
      else copy.#store(key, undefined, value);
    }
    return copy;
  }

  /** Returns a copy of the values, which one render is free to change. */
  slots(): unknown[] {
    return this.#values.slice();
  }

  #find(name: string): Declaration | undefined {
    const { declarations, settings } = this.#root;
    return declarations.get(name) ?? declarations.get(keyOf(name, settings));
  }

  #store(name: string, declaration: Declaration | undefined, value: unknown): void {
    if (value instanceof Promise) ignoreRejection(value);
    // As in Perl, a loop's list is copied, so rows that are added to it later are not printed.
    const stored = Array.isArray(value) && declaration?.body ? value.slice() : (value ?? undefined);
    if (declaration) this.#values[declaration.slot] = stored;
    else {
      this.#undeclared ??= new Map();
      this.#undeclared.set(keyOf(name, this.#root.settings), stored);
    }
  }

  /** With `structureVars`, setting `a.b.c` also sets `a` and `a.b`. Returns whether the template uses one of those. */
  #fillStructure(name: string): boolean {
    const slots = this.#root.structureSlots(keyOf(name, this.#root.settings));
    for (const slot of slots) this.#values[slot] ??= 1;
    return slots.length > 0;
  }

  #unknownNameError(name: string): PageLookupError {
    const advice = didYouMean(name, this.#root.declarations.keys()) || ' Remove it, or turn off dieOnBadParams.';
    const message = `The template has no parameter "${name}" at its top level.${advice}`;
    return new PageLookupError('TEMPLATE_PARAM', message, { file: this.#file });
  }

  #wrongKindError(name: string, value: unknown): PageLookupError {
    const message = isList(value)
      ? `"${name}" is a TMPL_VAR, which cannot take a list. Give it text, or use a TMPL_LOOP.`
      : `"${name}" is a TMPL_LOOP, which needs a list, not ${describeValue(value)}.`;
    return new PageLookupError('TEMPLATE_PARAM', message, { file: this.#file });
  }
}

/** Tells whether a value suits the tags that use it: a TMPL_VAR cannot take a list, and a TMPL_LOOP needs one. */
function fits({ printed, takesAnyValue, body }: Declaration, value: unknown): boolean {
  if (takesAnyValue || printed === (body !== undefined)) return true;
  if (isList(value)) return !printed;
  return printed || value === undefined || value === null || typeof value === 'function' || value instanceof Promise;
}
