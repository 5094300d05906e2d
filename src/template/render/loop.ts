import { PageLookupError } from '../../errors.js';
import { didYouMean } from '../../text/nearest.js';
import { isListed, type Scope } from '../compile/scope.js';
import type { Expression } from '../parse/nodes.js';
import { keyOf } from '../settings.js';
import { describeValue, isList, isPlainObject, isRecord, isTrue, itemsOf } from '../values.js';
import type { RenderState } from './render-state.js';

const UNUSED = -1;

/** The keys of a row in order, and the slot for each key. */
interface Shape {
  readonly keys: readonly string[];
  readonly slots: readonly number[];
}

/** Runs one TMPL_LOOP tag: it puts each row's values into the slots that the loop's body reads. */
export class Loop {
  readonly #name: string;
  readonly #scope: Scope;
  readonly #aliasSlot: number | undefined;
  readonly #valueSlot: number | undefined;
  /** Whether the body reads its rows as `this.x`. A plain `this` is an ordinary name, as in Perl. */
  readonly #readsRowMembers: boolean;
  /** Whether the body reads names that do not start with the loop's alias. */
  readonly #hasBareNames: boolean;
  #lastShape: Shape = { keys: [], slots: [] };

  constructor({ text, alias = 'this' }: Expression, scope: Scope) {
    const { settings } = scope;
    const aliasKey = keyOf(alias, settings);
    const item = scope.findDeclaration(aliasKey);
    this.#name = text;
    this.#scope = scope;
    this.#aliasSlot = item?.slot;
    this.#valueSlot = settings.scalarLoops ? scope.findDeclaration('__value__')?.slot : undefined;
    this.#readsRowMembers = item !== undefined && !isListed(item) && scope.declarations.has(aliasKey);
    this.#hasBareNames =
      scope.children.length > 0 ||
      [...scope.declarations.keys()].some((key) => key !== aliasKey && !key.startsWith(`${aliasKey}.`));
  }

  /** Returns the rows of a plain loop, which is a loop whose whole name is a parameter. */
  rows(value: unknown): readonly unknown[] {
    if (isList(value)) return itemsOf(value);
    if (!isTrue(value)) return [];
    throw new PageLookupError('TEMPLATE_PARAM', `The loop "${this.#name}" needs a list, not ${describeValue(value)}.`);
  }

  /**
   * Starts a row of a plain loop, whose keys are the names inside the loop. `checkpoint` was taken when the loop began,
   * and `previous` is what this method returned for the row before.
   */
  enterRow(state: RenderState, row: unknown, checkpoint: number, previous: Shape | undefined): Shape | undefined {
    if (previous && isRecord(row) && overwrite(state.values, row, previous)) return previous;
    if (isRecord(row)) return this.#enterRecord(state, row instanceof Map ? Object.fromEntries(row) : row, checkpoint);
    if (!this.#scope.settings.scalarLoops) {
      const message = `A row of the loop "${this.#name}" is ${describeValue(row)}. Make each row an object, or turn on scalarLoops.`;
      throw new PageLookupError('TEMPLATE_PARAM', message);
    }
    this.enterItem(state, row, checkpoint);
    return undefined;
  }

  /**
   * Starts an item of a dotted loop. The item becomes `this`, and its keys fill only the names that have no value yet.
   */
  enterItem(state: RenderState, item: unknown, checkpoint: number): void {
    state.restore(checkpoint);
    if (this.#aliasSlot !== undefined) state.shadow(this.#aliasSlot, item);
    if (this.#valueSlot !== undefined) state.shadow(this.#valueSlot, item);
    if (!this.#hasBareNames || !isPlainObject(item)) return;
    for (const key of Object.keys(item)) {
      const declaration = this.#scope.findDeclaration(keyOf(key, this.#scope.settings));
      if (declaration && item[key] !== undefined && item[key] !== null) {
        state.shadowIfUnset(declaration.slot, item[key]);
      }
    }
  }

  #enterRecord(state: RenderState, row: Readonly<Record<string, unknown>>, checkpoint: number): Shape | undefined {
    const { settings } = this.#scope;
    const shape = this.#shapeOf(Object.keys(row));
    state.restore(checkpoint);
    if (this.#readsRowMembers && this.#aliasSlot !== undefined) state.shadow(this.#aliasSlot, row);
    shape.keys.forEach((key, position) => {
      const slot = shape.slots[position] ?? UNUSED;
      if (slot !== UNUSED) state.shadow(slot, row[key] ?? state.values[slot]);
    });
    if (!settings.structureVars) return this.#readsRowMembers || shape.keys.length === 0 ? undefined : shape;
    for (const slot of shape.keys.flatMap((key) => this.#scope.structureSlots(keyOf(key, settings)))) {
      state.shadowIfUnset(slot, 1);
    }
    return undefined;
  }

  #shapeOf(keys: readonly string[]): Shape {
    const last = this.#lastShape.keys;
    if (keys.length !== last.length || keys.some((key, position) => key !== last[position])) {
      this.#lastShape = { keys, slots: keys.map((key) => this.#slotOf(key)) };
    }
    return this.#lastShape;
  }

  #slotOf(name: string): number {
    const scope = this.#scope;
    const key = keyOf(name, scope.settings);
    const slot = scope.findDeclaration(key)?.slot ?? UNUSED;
    const checked = scope.settings.dieOnBadParams && !this.#readsRowMembers;
    if (slot !== UNUSED || !checked || scope.isLoopContext(key) || scope.structureSlots(key).length > 0) return slot;
    const advice = didYouMean(name, scope.names()) || ' Remove it, or turn off dieOnBadParams.';
    const message = `A row of the loop "${this.#name}" sets "${name}", which the loop does not use.${advice}`;
    throw new PageLookupError('TEMPLATE_PARAM', message);
  }
}

/**
 * The fast path for a row with the same keys as the previous row, whose slots can simply be overwritten. Returns false
 * if the row differs.
 */
function overwrite(values: unknown[], row: Readonly<Record<string, unknown>>, { keys, slots }: Shape): boolean {
  let position = 0;
  for (const key in row) {
    if (position === keys.length || key !== keys[position]) return false;
    const slot = slots[position++] ?? UNUSED;
    if (slot === UNUSED) continue;
    const value = row[key];
    if (value === undefined || value === null) return false;
    values[slot] = value;
  }
  return position === keys.length;
}
