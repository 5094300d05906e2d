import path from 'node:path';
import { type Liquid, LiquidError, type Template, type Token, toValueSync } from 'liquidjs';
import { PageLookupError } from '../../errors.js';
import { blame, errorAt, type Site } from '../../template/source/location.js';
import { Source } from '../../template/source/source.js';
import { checkBlockDepth, checkIncludeDepth, SourceBudget } from '../source-budget.js';
import { checkedText } from './checked-text.js';
import { variablesIn } from './variables-in.js';

/** LiquidJS takes the parentheses of a call for a range. */
const CALL_ADVICE = `To pass arguments, write: object | call: 'method', argument`;

interface Surveyed {
  readonly source: Source;
  readonly names: Set<string>;
  /** With all that it includes. 0 until that is known, so that a partial may include itself. */
  bytes: number;
  readonly includedAt: Site | undefined;
}

/**
 * A parsed template and what is known of its partials: the names they read, and where each is included.
 * LiquidJS's own analysis takes quadratic time, and never ends on a partial that includes itself.
 */
export class Outline {
  readonly templates: Template[];
  readonly names: ReadonlySet<string>;
  openEnded = false;
  readonly #surveyed = new Map<string | undefined, Surveyed>();
  readonly #budget = new SourceBudget();

  constructor(liquid: Liquid, source: Source) {
    this.templates = this.guard(() => liquid.parse(checkedText(source), path.resolve(source.file ?? '')));
    this.names = this.guard(() => this.#survey(this.templates));
  }

  guard<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      return this.fail(error);
    }
  }

  readonly fail = (error: unknown): never => {
    throw this.#ours(error);
  };

  #survey(templates: Template[], includedAt?: Site): ReadonlySet<string> {
    const token = templates[0]?.token;
    if (!token) return new Set();
    const known = this.#surveyed.get(token.file);
    if (known) {
      this.#budget.spend(known.bytes);
      return known.names;
    }
    if (includedAt) checkIncludeDepth(includedAt);
    const file: Surveyed = { source: new Source(token.input, token.file), names: new Set(), bytes: 0, includedAt };
    this.#surveyed.set(token.file, file);
    const before = this.#budget.spent;
    this.#budget.spend(Buffer.byteLength(token.input));
    const assigned = new Set<string>();
    for (const template of templates) {
      this.#visit(template, (name) => assigned.has(name) || file.names.add(name), 0);
      // Only here is an assignment sure to have happened. After one in a branch, the name may still be a parameter.
      for (const { content } of template.localScope?.() ?? []) assigned.add(content);
    }
    file.bytes = this.#budget.spent - before;
    return file.names;
  }

  #visit(template: Template, note: (name: string) => unknown, depth: number): void {
    for (const name of variablesIn(template)) note(name);
    if (!template.children) return;
    const own = toValueSync(template.children(false, true));
    const partial = template.partialScope?.();
    try {
      checkBlockDepth(depth + 1);
      if (partial) {
        const included = toValueSync(template.children(true, true)).slice(own.length);
        const passed = new Set([...partial.scope].map((name) => (typeof name === 'string' ? name : name[0])));
        for (const name of this.#survey(included, this.#siteOf(template.token))) if (!passed.has(name)) note(name);
      } else if (template.partialScope && Reflect.get(template, 'file') !== undefined) {
        this.openEnded = true;
      }
    } catch (error) {
      const site = this.#siteOf(template.token);
      throw blame(site, this.#ours(error, site));
    }
    const bound = new Set(template.blockScope?.());
    for (const child of own) this.#visit(child, (name) => bound.has(name) || note(name), depth + 1);
  }

  #ours(error: unknown, includedAt?: Site): unknown {
    if (!LiquidError.is(error)) return error;
    const site = { ...this.#siteOf(error.token), ...(includedAt && { includedAt }) };
    const cause = error.originalError;
    if (cause instanceof RangeError && /call stack/.test(cause.message)) {
      return errorAt(site, 'LIMIT_EXCEEDED', 'Blocks are nested too deep. Flatten them.');
    }
    if (cause instanceof PageLookupError) return blame(site, cause);
    const code = ['ParseError', 'TokenizationError'].includes(error.name) ? 'TEMPLATE_SYNTAX' : 'TEMPLATE_RUNTIME';
    const reason = error.message.replace(/(?:, file:.*)?, line:\d+, col:\d+$/, '');
    return errorAt(
      site,
      code,
      reason === 'invalid range syntax' ? `${reason}. ${CALL_ADVICE}` : reason,
      cause ?? error,
    );
  }

  #siteOf({ input, file, begin }: Token): Site {
    // The token of a variable does not know its file.
    const known = this.#surveyed.get(file) ?? [...this.#surveyed.values()].find(({ source }) => source.text === input);
    const source = known?.source.text === input ? known.source : new Source(input, file);
    return { source, offset: begin, includedAt: known?.includedAt };
  }
}
