import type { Filled } from '../../lookup/fill-page.js';
import { LOOP_CONTEXT } from '../../template/compile/loop-context.js';
import type { Expression } from '../../template/parse/nodes.js';
import type { Reference } from '../../template/program/references.js';
import { Member } from '../../template/render/member.js';
import { itemsOf } from '../../template/values.js';
import type { Tags } from './tags.js';

/** How many items of its loops a tag is tried on, for each page. A nested menu may hold the whole site. */
const ITEMS_TRIED = 200;
/** Stands for a value from a site's own code. It counts as provided, since calling it again could have effects. */
const TRUSTED = Symbol('trusted');

/** The item of a loop around a tag. */
interface Frame {
  readonly item: unknown;
  readonly alias: string | undefined;
}

/** Evaluates the tags of a filled template against its values, even those in branches that were not taken. */
export class Probe {
  private budget = 0;

  constructor(
    private readonly filled: Filled,
    private readonly tags: Tags,
    /** Names that count as provided even where they have no value, in lower case. */
    private readonly fields: ReadonlySet<string>,
  ) {}

  /** Whether the tag gets a value on this page. `undefined` if its loops are empty, so that it is never asked. */
  provides(tag: Reference): Promise<boolean | undefined> {
    this.budget = ITEMS_TRIED;
    return this.within(tag, []);
  }

  /** `frames` are the items of the outer loops, the innermost first. */
  private async within(tag: Reference, frames: readonly Frame[]): Promise<boolean | undefined> {
    const loop = tag.loops[frames.length];
    const value = await this.evaluate(loop ?? tag, frames);
    if (!loop || value === TRUSTED) return value !== undefined;
    let verdict: false | undefined;
    for (const item of itemsOf(value)) {
      if (this.budget-- <= 0) break;
      const found = await this.within(tag, [{ item, alias: loop.alias }, ...frames]);
      if (found) return true;
      verdict ??= found;
    }
    return verdict;
  }

  private async evaluate(expression: Expression, frames: readonly Frame[]): Promise<unknown> {
    let value = await this.start(expression, frames);
    for (const { name, args } of expression.steps) {
      const given = await Promise.all(args.map((one) => (typeof one === 'object' ? this.evaluate(one, frames) : one)));
      if (value === TRUSTED || given.includes(TRUSTED)) return TRUSTED;
      value = await this.member(name).of(value, given);
    }
    return value;
  }

  private async start(expression: Expression, frames: readonly Frame[]): Promise<unknown> {
    const { head, text } = expression;
    const { globalVars, loopContextVars } = this.filled.rendering.settings.templateParams;
    const key = head.toLowerCase();
    if (frames[0] && key === 'this') return frames[0].item;
    if (frames[0] && loopContextVars && LOOP_CONTEXT.has(key)) return TRUSTED;
    for (const [depth, { item, alias }] of frames.entries()) {
      if (alias?.toLowerCase() === key) return item;
      const field = depth === 0 || globalVars ? await this.member(head).of(item) : undefined;
      if (field !== undefined) return field;
    }
    if (frames[0] && !globalVars) return undefined;

    if (text !== head && this.param(text) !== undefined) return TRUSTED;
    const value = this.param(head);
    if (value === undefined) return this.fields.has(key) ? null : undefined;
    return this.tags.readerOf(expression) || typeof value !== 'object' ? value : TRUSTED;
  }

  private param(name: string): unknown {
    const { template } = this.filled;
    try {
      return template.param(name);
    } catch {
      // Under `dieOnBadParams`, even asking for a name that only a loop has is an error.
      return undefined;
    }
  }

  private member(name: string): Member {
    return new Member(name, this.filled.rendering.settings.caseSensitive);
  }
}
