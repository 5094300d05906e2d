import { PageLookupError } from '../../errors.js';
import { MAX_NESTING } from '../limits.js';
import type { Argument, Expression, Step } from './nodes.js';

const NAME = /[-\p{L}\p{M}\p{N}_$]+/uy;
const NUMBER = /[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?(?=\s*[,)])/iy;
const STRING = /'[^']*'|"[^"]*"|`[^`]*`/y;
const ALIAS = /\s*:\s*[\p{L}_][\p{L}\p{N}_]*\s*$/uy;

/**
 * Parses the name in a tag. Anything that is not valid dot notation is a plain name, as in HTML::Template. With
 * `strict`, however, a malformed method call is an error.
 */
export function parseExpression(text: string, strict: boolean): Expression {
  const plain = { text, head: text, steps: [] };
  if (!/[.:]/.test(text)) return plain;
  const reader = new ExpressionReader(text);
  const expression = reader.read();
  if (expression) return expression;
  if (!strict || !reader.sawCall) return plain;
  const advice = `A call looks like object.method('text', 7, other.name).`;
  const where = reader.rest === '' ? 'ends too early' : `cannot be read, starting at "${reader.rest.slice(0, 40)}"`;
  throw new PageLookupError('TEMPLATE_SYNTAX', `This name ${where}. ${advice}`);
}

class ExpressionReader {
  sawCall = false;
  #at = 0;
  #parts = 0;

  constructor(private readonly text: string) {}

  get rest(): string {
    return this.text.slice(this.#at);
  }

  read(): Expression | undefined {
    const chain = this.#chain();
    const alias = this.#take(ALIAS)?.replace(':', '').trim();
    return chain && this.#at === this.text.length ? { ...chain, text: this.text, alias } : undefined;
  }

  #chain(): Expression | undefined {
    const start = this.#at;
    const head = this.#take(NAME);
    if (head === undefined) return undefined;
    const steps: Step[] = [];
    while (this.#take(/\./y)) {
      this.#count();
      const name = this.#take(NAME);
      const args = name !== undefined && this.#take(/\(\s*/y) ? this.#arguments() : [];
      if (name === undefined || !args) return undefined;
      steps.push({ name, args });
    }
    return { text: this.text.slice(start, this.#at), head, steps };
  }

  #arguments(): Argument[] | undefined {
    this.sawCall = true;
    const args: Argument[] = [];
    while (!this.#take(/\)/y)) {
      this.#count();
      const argument = this.#string() ?? this.#number() ?? this.#chain();
      if (argument === undefined || this.#take(/\s*(?:,\s*|(?=\)))/y) === undefined) return undefined;
      args.push(argument);
    }
    return args;
  }

  #string(): string | undefined {
    return this.#take(STRING)?.slice(1, -1);
  }

  /** A number that would print differently from how it is written, such as 007, stays text. */
  #number(): number | string | undefined {
    const digits = this.#take(NUMBER);
    return digits !== undefined && !/^0\d|\d{16}/.test(digits) ? Number(digits) : digits;
  }

  #count(): void {
    if (++this.#parts <= MAX_NESTING) return;
    const message = `This name has more than ${MAX_NESTING} steps and arguments. Shorten it.`;
    throw new PageLookupError('LIMIT_EXCEEDED', message);
  }

  #take(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.#at;
    const found = pattern.exec(this.text)?.[0];
    this.#at += found?.length ?? 0;
    return found;
  }
}
