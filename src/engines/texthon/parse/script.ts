import { PageLookupError } from '../../../errors.js';
import type { SourceLocation } from '../../../template/source/location.js';

const MAX_CODE_LENGTH = 1024 * 1024;
/** The size charged for each script, because even an empty template becomes a function. */
const WRAPPER_LENGTH = 50;

/** Adds up the JavaScript that a template and the files it loads turn into. Their literal text does not count. */
export class CodeBudget {
  #spent = 0;

  spend(length: number): void {
    this.#spent += length;
    if (this.#spent <= MAX_CODE_LENGTH) return;
    const message = 'The statements and placeholders come to over 1 MB of code. Use a loop for the parts that repeat.';
    throw new PageLookupError('LIMIT_EXCEEDED', message);
  }
}

/** The JavaScript of one template function or attribute, with a map from the code back to the template file. */
export class Script {
  code = '';
  /** The template's literal text. The code refers to it by number, so that none of it is ever parsed as code. */
  readonly texts: string[] = [];
  readonly #parts: { readonly start: number; readonly offset: number; readonly copied: boolean }[] = [];

  constructor(
    readonly location: SourceLocation,
    private readonly budget: CodeBudget,
  ) {
    budget.spend(WRAPPER_LENGTH);
  }

  /** Adds the author's code, which is at `offset` in the file, between two pieces of generated code. */
  add(before: string, code: string, offset: number, after: string): void {
    this.budget.spend(before.length + code.length + after.length);
    this.#append(before, offset, false);
    this.#append(code, offset, true);
    // The line break ends any `//` comment in the author's code.
    this.#append(`\n${after}`, offset + code.length, false);
  }

  addText(text: string, offset: number): void {
    if (text !== '') this.add(`_$.printText(${this.texts.push(text) - 1})`, '', offset, ';');
  }

  /** Maps a position in `code` to its location in the template file. */
  locationAt(position: number): SourceLocation {
    const part = this.#parts.findLast(({ start }) => start <= position);
    return part ? { ...this.location, offset: part.offset + (part.copied ? position - part.start : 0) } : this.location;
  }

  #append(code: string, offset: number, copied: boolean): void {
    this.#parts.push({ start: this.code.length, offset, copied });
    this.code += code;
  }
}
