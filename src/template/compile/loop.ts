import { PageLookupError } from '../../errors.js';
import { didYouMean } from '../../text/nearest.js';
import type { Expression } from '../parse/nodes.js';
import { keyOf } from '../settings.js';
import { describeValue, isList, isPlainObject, isRecord, isTrue, itemsOf } from '../values.js';
import type { Run } from './run.js';
import { isListed, type Scope } from './scope.js';

const UNUSED = -1;
const { hasOwnProperty: hasOwn } = Object.prototype;

/** One TMPL_LOOP tag at output time: puts each row's values into the slots that its body reads. */
export class Loop {
  readonly #name: string;
  readonly #scope: Scope;
  readonly #aliasSlot: number | undefined;
  readonly #valueSlot: number | undefined;
  /** Whether the body reads its rows as `this.x`. A plain `this` is an ordinary name, as in Perl. */
  readonly #navigatesRows: boolean;
  readonly #hasBareNames: boolean;
  // Rows mostly have the same keys in the same order, so the slots of the last row's keys are kept.
  readonly #keys: string[] = [];
  readonly #slots: number[] = [];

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

  /** Starts a row of HTML::Template's kind, whose keys are the names inside the loop. */
  enterRow(run: Run, row: unknown): void {
    if (!isRecord(row)) {
      this.#enterScalar(run, row);
      return;
    }
    if (this.#navigatesRows && this.#aliasSlot !== undefined) run.fill(this.#aliasSlot, row);
    const values = row instanceof Map ? Object.fromEntries(row) : row;
    let position = 0;
    for (const key in values) {
      if (!hasOwn.call(values, key)) continue;
      const slot = this.#keys[position] === key ? this.#slots[position] : this.#learn(key, position);
      const value = values[key];
      position++;
      if (slot !== undefined && slot !== UNUSED && value !== undefined && value !== null) run.cover(slot, value);
    }
    if (this.#scope.settings.structureVars) this.#fillStructure(run, values);
  }

  /** Starts an item that dot notation found. It is `this`; its keys serve only for names that have no value yet. */
  enterItem(run: Run, item: unknown): void {
    if (this.#aliasSlot !== undefined) run.cover(this.#aliasSlot, item);
    if (this.#valueSlot !== undefined) run.cover(this.#valueSlot, item);
    if (!this.#hasBareNames || !isPlainObject(item)) return;
    for (const key of Object.keys(item)) {
      const declaration = this.#scope.reach(keyOf(key, this.#scope.settings));
      if (declaration) run.fill(declaration.slot, item[key]);
    }
  }

  #enterScalar(run: Run, row: unknown): void {
    if (this.#scope.settings.scalarLoops) this.enterItem(run, row);
    else {
      const message = `A row of the loop "${this.#name}" is ${describeValue(row)}. Give objects, or turn on scalarLoops.`;
      throw new PageLookupError('TEMPLATE_PARAM', message);
    }
  }

  #learn(name: string, position: number): number {
    const scope = this.#scope;
    const key = keyOf(name, scope.settings);
    const slot = scope.reach(key)?.slot ?? UNUSED;
    const checked = scope.settings.dieOnBadParams && !this.#navigatesRows;
    if (slot === UNUSED && checked && !scope.isLoopContext(key) && scope.structureSlots(key).length === 0) {
      const advice = didYouMean(name, scope.names()) || ' Remove it, or turn off dieOnBadParams.';
      const message = `A row of the loop "${this.#name}" sets "${name}", which the loop does not use.${advice}`;
      throw new PageLookupError('TEMPLATE_PARAM', message);
    }
    this.#keys[position] = name;
    this.#slots[position] = slot;
    return slot;
  }

  #fillStructure(run: Run, values: object): void {
    for (const name of Object.keys(values)) {
      for (const slot of this.#scope.structureSlots(keyOf(name, this.#scope.settings))) run.fill(slot, 1);
    }
  }
}
