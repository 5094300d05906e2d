import { PageLookupError } from '../../errors.js';
import { didYouMean } from '../../text/nearest.js';
import { isListed, type Scope } from '../compile/scope.js';
import type { Expression } from '../parse/nodes.js';
import { keyOf } from '../settings.js';
import { describeValue, isList, isPlainObject, isRecord, isTrue, itemsOf } from '../values.js';
import type { Run } from './render-state.js';

const UNUSED = -1;

/** The keys of a row in order, and the slot of each. */
interface Shape {
  readonly keys: readonly string[];
  readonly slots: readonly number[];
}

/** One TMPL_LOOP tag at output time: puts each row's values into the slots that its body reads. */
export class Loop {
  readonly #name: string;
  readonly #scope: Scope;
  readonly #aliasSlot: number | undefined;
  readonly #valueSlot: number | undefined;
  /** Whether the body reads its rows as `this.x`. A plain `this` is an ordinary name, as in Perl. */
  readonly #navigatesRows: boolean;
  readonly #hasBareNames: boolean;
  #lastShape: Shape = { keys: [], slots: [] };

  constructor({ text, alias = 'this' }: Expression, scope: Scope) {
    const { settings } = scope;
    const aliasKey = keyOf(alias, settings);
    const item = scope.reach(aliasKey);
    this.#name = text;
    this.#scope = scope;
    this.#aliasSlot = item?.slot;
    this.#valueSlot = settings.scalarLoops ? scope.reach('__value__')?.slot : undefined;
    this.#navigatesRows = item !== undefined && !isListed(item) && scope.declarations.has(aliasKey);
    this.#hasBareNames =
      scope.children.length > 0 ||
      [...scope.declarations.keys()].some((key) => key !== aliasKey && !key.startsWith(`${aliasKey}.`));
  }

  /** The rows of a parameter that bears the loop's own name. */
  rows(value: unknown): readonly unknown[] {
    if (isList(value)) return itemsOf(value);
    if (!isTrue(value)) return [];
    throw new PageLookupError('TEMPLATE_PARAM', `The loop "${this.#name}" needs a list, not ${describeValue(value)}.`);
  }

  /**
   * Starts a row of HTML::Template's kind, whose keys are the names inside the loop. `mark` is the run's at the start
   * of the loop, and `previous` is what this returned for the row before.
   */
  enterRow(run: Run, row: unknown, mark: number, previous: Shape | undefined): Shape | undefined {
    if (previous && isRecord(row) && overwrite(run.values, row, previous)) return previous;
    if (isRecord(row)) return this.#enterRecord(run, row instanceof Map ? Object.fromEntries(row) : row, mark);
    if (!this.#scope.settings.scalarLoops) {
      const message = `A row of the loop "${this.#name}" is ${describeValue(row)}. Give objects, or turn on scalarLoops.`;
      throw new PageLookupError('TEMPLATE_PARAM', message);
    }
    this.enterItem(run, row, mark);
    return undefined;
  }

  /** Starts an item that dot notation found. It is `this`; its keys serve only for names that have no value yet. */
  enterItem(run: Run, item: unknown, mark: number): void {
    run.uncover(mark);
    if (this.#aliasSlot !== undefined) run.cover(this.#aliasSlot, item);
    if (this.#valueSlot !== undefined) run.cover(this.#valueSlot, item);
    if (!this.#hasBareNames || !isPlainObject(item)) return;
    for (const key of Object.keys(item)) {
      const declaration = this.#scope.reach(keyOf(key, this.#scope.settings));
      if (declaration && item[key] !== undefined && item[key] !== null) run.lend(declaration.slot, item[key]);
    }
  }

  #enterRecord(run: Run, row: Readonly<Record<string, unknown>>, mark: number): Shape | undefined {
    const { settings } = this.#scope;
    const shape = this.#shapeOf(Object.keys(row));
    run.uncover(mark);
    if (this.#navigatesRows && this.#aliasSlot !== undefined) run.cover(this.#aliasSlot, row);
    shape.keys.forEach((key, position) => {
      const slot = shape.slots[position] ?? UNUSED;
      if (slot !== UNUSED) run.cover(slot, row[key] ?? run.values[slot]);
    });
    if (!settings.structureVars) return this.#navigatesRows || shape.keys.length === 0 ? undefined : shape;
    for (const slot of shape.keys.flatMap((key) => this.#scope.structureSlots(keyOf(key, settings)))) run.lend(slot, 1);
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
    const slot = scope.reach(key)?.slot ?? UNUSED;
    const checked = scope.settings.dieOnBadParams && !this.#navigatesRows;
    if (slot !== UNUSED || !checked || scope.isLoopContext(key) || scope.structureSlots(key).length > 0) return slot;
    const advice = didYouMean(name, scope.names()) || ' Remove it, or turn off dieOnBadParams.';
    const message = `A row of the loop "${this.#name}" sets "${name}", which the loop does not use.${advice}`;
    throw new PageLookupError('TEMPLATE_PARAM', message);
  }
}

/** The quick way for a row with the keys of the row before, whose slots are still covered. False if it differs. */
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
