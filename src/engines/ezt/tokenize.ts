import { PageLookupError } from '../../errors.js';
import { MAX_NESTING } from '../../template/limits.js';
import { locateError, type SourceLocation } from '../../template/source/location.js';

/** A constant, or a dotted name. */
export type Word = string | number | Name;

export interface Name {
  readonly steps: readonly Step[];
  /** The number of its steps and arguments, including nested ones. */
  readonly size: number;
}

export interface Step {
  readonly name: string;
  readonly args: readonly Word[];
  /** The argument list as written, with its parentheses. It is empty if there is none. */
  readonly call: string;
}

export interface Directive {
  readonly offset: number;
  readonly words: readonly [Word, ...Word[]];
}

export type Token = string | Directive;

const OPENING = /\[(?:\[\]|[#"A-Z_a-z])/g;
const NAME = /[-\w]+/y;
const NUMBER = /-?\d+(?:\.\d+)?(?![-\w.])/y;

/** Splits a file into text and directives. A bracket that opens no directive is text. */
export function tokenize(file: SourceLocation, compress: boolean): Token[] {
  const { text } = file.source;
  const lastClose = text.lastIndexOf(']');
  const tokens: Token[] = [];
  // Identical directives share one array of words, so that a file with millions of them fits in memory.
  const shared = new Map<string, Directive['words']>();
  let copied = 0;
  const takeText = (end: number): void => {
    if (end > copied) tokens.push(compress ? compressed(text.slice(copied, end)) : text.slice(copied, end));
  };
  for (const { 0: opening, index: offset } of text.matchAll(OPENING)) {
    if (offset < copied || offset > lastClose) continue;
    const reader = opening === '[#' || opening === '[[]' ? undefined : new DirectiveReader(text, offset + 1);
    const words = reader && readWords(reader, { ...file, offset });
    if (reader && !words) continue;
    takeText(offset);
    copied = reader?.at ?? text.indexOf(']', offset) + 1;
    const written = text.slice(offset, copied);
    if (words && !shared.has(written)) shared.set(written, words);
    if (words) tokens.push({ offset, words: shared.get(written) ?? words });
    else if (written === '[[]') tokens.push('[');
  }
  takeText(text.length);
  return tokens;
}

export function checkNameSize(size: number): void {
  if (size <= MAX_NESTING) return;
  throw new PageLookupError(
    'LIMIT_EXCEEDED',
    `This name has more than ${MAX_NESTING} steps and arguments. Shorten it.`,
  );
}

function compressed(text: string): string {
  return text.replace(/[ \t\n\r\f\v]{2,}/g, (run) => (/[\r\n]/.test(run) ? '\n' : ' '));
}

function readWords(reader: DirectiveReader, location: SourceLocation): Directive['words'] | undefined {
  try {
    return reader.words();
  } catch (error) {
    throw locateError(location, error);
  }
}

class DirectiveReader {
  #size = 0;

  constructor(
    private readonly text: string,
    public at: number,
  ) {}

  /** Reads the words up to the closing bracket, or returns `undefined` if the text is not a directive. */
  words(): Directive['words'] | undefined {
    const words: Word[] = [];
    do {
      this.#size = 0;
      const word = this.#word();
      if (word === undefined) return undefined;
      words.push(word);
    } while (this.#take(/ +/y));
    const [first, ...rest] = words;
    return first !== undefined && this.#take(/\]/y) ? [first, ...rest] : undefined;
  }

  #word(): Word | undefined {
    if (this.text[this.at] === '"') return this.#string('"');
    const digits = this.#take(NUMBER);
    if (digits === undefined) return this.#name();
    return String(Number(digits)) === digits ? Number(digits) : digits;
  }

  #name(): Name | undefined {
    const before = this.#size;
    const steps: Step[] = [];
    do {
      checkNameSize(++this.#size);
      const name = this.#take(NAME);
      const start = this.at;
      const args = steps.length > 0 && this.#take(/\( */y) ? this.#arguments() : [];
      if (name === undefined || !args) return undefined;
      steps.push({ name, args, call: this.text.slice(start, this.at) });
    } while (this.#take(/\./y));
    return { steps, size: this.#size - before };
  }

  #arguments(): Word[] | undefined {
    const args: Word[] = [];
    while (!this.#take(/\)/y)) {
      checkNameSize(++this.#size);
      const word = this.text[this.at] === "'" ? this.#string("'") : this.#word();
      if (word === undefined || this.#take(/ *(?:, *|(?=\)))/y) === undefined) return undefined;
      args.push(word);
    }
    return args;
  }

  #string(quote: string): string | undefined {
    const start = this.at + 1;
    let end = start;
    while (end < this.text.length && this.text[end] !== quote) end += this.text[end] === '\\' ? 2 : 1;
    if (end >= this.text.length) return undefined;
    this.at = end + 1;
    return this.text
      .slice(start, end)
      .replace(/\\(.)/g, (pair, next) => (next === quote || next === '\\' ? next : pair));
  }

  #take(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.text)?.[0];
    this.at += found?.length ?? 0;
    return found;
  }
}
