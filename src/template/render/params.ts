import { PageLookupError } from '../../errors.js';
import { didYouMean } from '../../text/nearest.js';
import type { Declaration, Scope } from '../compile/scope.js';
import { keyOf } from '../settings.js';
import { describeValue, ignoreRejection, isList } from '../values.js';

/** The top-level values of one template, in the slots that its code reads. */
export class Params {
  readonly #root: Scope;
  readonly #file: string | undefined;
  #values: unknown[];
  /** What no tag names yet. A plugin that is added, or a later pass of `recursiveTemplates`, may. */
  #spare: Map<string, unknown> | undefined;

  constructor(root: Scope, file: string | undefined) {
    this.#root = root;
    this.#file = file;
    this.#values = root.emptySlots();
  }

  get(name: string): unknown {
    const { settings } = this.#root;
    const declaration = this.#find(name);
    if (declaration) return this.#values[declaration.slot];
    if (settings.dieOnBadParams) throw this.#unknown(name);
    return settings.extraPasses > 0 ? this.#spare?.get(keyOf(name, settings)) : undefined;
  }

  set(name: string, value: unknown): void {
    const { settings } = this.#root;
    const declaration = this.#find(name);
    if (declaration && !fits(declaration, value)) throw this.#misfit(name, value);
    const structured = settings.structureVars && this.#fillStructure(name);
    if (!declaration && !structured && settings.dieOnBadParams) throw this.#unknown(name);
    this.#store(name, declaration, value);
  }

  /** Sets the value if the template has a use for it. */
  offer(name: string, value: unknown): void {
    const { structureVars, extraPasses } = this.#root.settings;
    const declaration = this.#find(name);
    if (structureVars) this.#fillStructure(name);
    if (declaration ? fits(declaration, value) : extraPasses > 0) this.#store(name, declaration, value);
    else if (value instanceof Promise) ignoreRejection(value);
  }

  /** Like `offer`, but a value that is already set stays. `read` is called only if its value is wanted. */
  lend(name: string, read: () => unknown): void {
    const declaration = this.#find(name);
    const held = declaration ? this.#values[declaration.slot] : this.#spare?.get(keyOf(name, this.#root.settings));
    if (held === undefined && (declaration || this.#root.settings.extraPasses > 0)) this.offer(name, read());
  }

  clear(): void {
    this.#values = this.#root.emptySlots();
    this.#spare = undefined;
  }

  /** The same values, for the template whose top scope is `root`. */
  copyFor(root: Scope): Params {
    const copy = new Params(root, this.#file);
    const declared = [...this.#root.declarations].map(([key, { slot }]) => [key, this.#values[slot]] as const);
    for (const [key, value] of [...declared, ...(this.#spare ?? [])]) {
      if (value === undefined) continue;
      if (copy.#find(key)) copy.offer(key, value);
      else copy.#store(key, undefined, value);
    }
    return copy;
  }

  /** A copy for one output to work on. */
  slots(): unknown[] {
    return this.#values.slice();
  }

  #find(name: string): Declaration | undefined {
    const { declarations, settings } = this.#root;
    return declarations.get(name) ?? declarations.get(keyOf(name, settings));
  }

  #store(name: string, declaration: Declaration | undefined, value: unknown): void {
    if (value instanceof Promise) ignoreRejection(value);
    // As in Perl, rows added to the list later do not show.
    const kept = Array.isArray(value) && declaration?.body ? value.slice() : (value ?? undefined);
    if (declaration) this.#values[declaration.slot] = kept;
    else {
      this.#spare ??= new Map();
      this.#spare.set(keyOf(name, this.#root.settings), kept);
    }
  }

  #fillStructure(name: string): boolean {
    const slots = this.#root.structureSlots(keyOf(name, this.#root.settings));
    for (const slot of slots) this.#values[slot] ??= 1;
    return slots.length > 0;
  }

  #unknown(name: string): PageLookupError {
    const advice = didYouMean(name, this.#root.declarations.keys()) || ' Remove it, or turn off dieOnBadParams.';
    const message = `The template has no parameter "${name}" at its top level.${advice}`;
    return new PageLookupError('TEMPLATE_PARAM', message, { file: this.#file });
  }

  #misfit(name: string, value: unknown): PageLookupError {
    const message = isList(value)
      ? `"${name}" is a TMPL_VAR, which cannot take a list. Give it text, or use a TMPL_LOOP.`
      : `"${name}" is a TMPL_LOOP, which needs a list, not ${describeValue(value)}.`;
    return new PageLookupError('TEMPLATE_PARAM', message, { file: this.#file });
  }
}

function fits({ printed, navigated, body }: Declaration, value: unknown): boolean {
  if (navigated || printed === (body !== undefined)) return true;
  if (isList(value)) return !printed;
  return printed || value === undefined || value === null || typeof value === 'function' || value instanceof Promise;
}
