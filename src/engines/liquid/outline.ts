import path from 'node:path';
import { type Liquid, LiquidError, type Template, type Token, toValueSync } from 'liquidjs';
import { PageLookupError } from '../../errors.js';
import { errorAt, locateError, type SourceLocation } from '../../template/source/location.js';
import { Source } from '../../template/source/source.js';
import { checkBlockDepth, checkIncludeDepth, SourceBudget } from '../source-budget.js';
import { checkedText } from './checked-text.js';
import { variablesIn } from './variables-in.js';

/** LiquidJS mistakes the parentheses of a method call for a range, so its error gets this advice. */
const CALL_ADVICE = `To pass arguments, write: object | call: 'method', argument`;

interface AnalysedFile {
  readonly source: Source;
  readonly names: Set<string>;
  /** The file's size with its includes. It is 0 until that is known, which allows a partial to include itself. */
  bytes: number;
  readonly includedAt: SourceLocation | undefined;
}

/**
 * Parses a template and analyses its partials, to learn which names they read and where each is included. LiquidJS's
 * own analysis takes quadratic time, and never ends if a partial includes itself.
 */
export class Outline {
  readonly templates: Template[];
  readonly names: ReadonlySet<string>;
  readonly objectNames = new Set<string>();
  openEnded = false;
  readonly #analysedFiles = new Map<string | undefined, AnalysedFile>();
  readonly #budget = new SourceBudget();

  constructor(liquid: Liquid, source: Source) {
    this.templates = this.withLocatedErrors(() => liquid.parse(checkedText(source), path.resolve(source.file ?? '')));
    this.names = this.withLocatedErrors(() => this.#analyse(this.templates));
  }

  /** Runs `work`, and turns LiquidJS's errors into ones that show the line and the chain of includes. */
  withLocatedErrors<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      return this.rethrow(error);
    }
  }

  readonly rethrow = (error: unknown): never => {
    throw this.#translateError(error);
  };

  #analyse(templates: Template[], includedAt?: SourceLocation): ReadonlySet<string> {
    const token = templates[0]?.token;
    if (!token) return new Set();
    const known = this.#analysedFiles.get(token.file);
    if (known) {
      this.#budget.spend(known.bytes);
      return known.names;
    }
    if (includedAt) checkIncludeDepth(includedAt);
    const file: AnalysedFile = { source: new Source(token.input, token.file), names: new Set(), bytes: 0, includedAt };
    this.#analysedFiles.set(token.file, file);
    const before = this.#budget.spent;
    this.#budget.spend(Buffer.byteLength(token.input));
    const assigned = new Set<string>();
    for (const template of templates) {
      this.#visit(template, (name) => assigned.has(name) || file.names.add(name), 0);
      // Only a top-level assignment is sure to happen. A name that is assigned in a branch may still be a parameter.
      for (const { content } of template.localScope?.() ?? []) assigned.add(content);
    }
    file.bytes = this.#budget.spent - before;
    return file.names;
  }

  #visit(template: Template, addName: (name: string) => unknown, depth: number): void {
    for (const { name, isObject } of variablesIn(template)) {
      addName(name);
      if (isObject) this.objectNames.add(name);
    }
    if (!template.children) return;
    const own = toValueSync(template.children(false, true));
    const partial = template.partialScope?.();
    try {
      checkBlockDepth(depth + 1);
      if (partial) {
        const included = toValueSync(template.children(true, true)).slice(own.length);
        const passed = new Set([...partial.scope].map((name) => (typeof name === 'string' ? name : name[0])));
        for (const name of this.#analyse(included, this.#locationOf(template.token))) {
          if (!passed.has(name)) addName(name);
        }
      } else if (template.partialScope && Reflect.get(template, 'file') !== undefined) {
        this.openEnded = true;
      }
    } catch (error) {
      const location = this.#locationOf(template.token);
      throw locateError(location, this.#translateError(error, location));
    }
    const bound = new Set(template.blockScope?.());
    for (const child of own) this.#visit(child, (name) => bound.has(name) || addName(name), depth + 1);
  }

  #translateError(error: unknown, includedAt?: SourceLocation): unknown {
    if (!LiquidError.is(error)) return error;
    const location = { ...this.#locationOf(error.token), ...(includedAt && { includedAt }) };
    const cause = error.originalError;
    if (cause instanceof RangeError && /call stack/.test(cause.message)) {
      return errorAt(location, 'LIMIT_EXCEEDED', 'Blocks are nested too deep. Flatten them.');
    }
    if (cause instanceof PageLookupError) return locateError(location, cause);
    const code = ['ParseError', 'TokenizationError'].includes(error.name) ? 'TEMPLATE_SYNTAX' : 'TEMPLATE_RUNTIME';
    const reason = error.message.replace(/(?:, file:.*)?, line:\d+, col:\d+$/, '');
    return errorAt(
      location,
      code,
      reason === 'invalid range syntax' ? `${reason}. ${CALL_ADVICE}` : reason,
      cause ?? error,
    );
  }

  #locationOf({ input, file, begin }: Token): SourceLocation {
    // A variable's token does not record its file, so the file is then found by its text.
    const known =
      this.#analysedFiles.get(file) ?? [...this.#analysedFiles.values()].find(({ source }) => source.text === input);
    const source = known?.source.text === input ? known.source : new Source(input, file);
    return { source, offset: begin, includedAt: known?.includedAt };
  }
}
