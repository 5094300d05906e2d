import { PageLookupError } from '../../../errors.js';
import type { Site } from '../../../template/source/location.js';

const MAX_CODE_LENGTH = 1024 * 1024;
/** Even an empty template becomes a function. */
const WRAPPER_LENGTH = 50;

/** Counts the JavaScript that a template and all that it loads turn into. Their text is not part of it. */
export class CodeBudget {
  #spent = 0;

  spend(length: number): void {
    this.#spent += length;
    if (this.#spent <= MAX_CODE_LENGTH) return;
    const message = 'The statements and placeholders come to over 1 MB of code. Use a loop for what repeats.';
    throw new PageLookupError('LIMIT_EXCEEDED', message);
  }
}

/** The JavaScript of one template function or attribute, which knows where in the file each part came from. */
export class Script {
  code = '';
  /** The literal text, which the code prints by number, so that none of it is ever read as code. */
  readonly texts: string[] = [];
  readonly #parts: { readonly start: number; readonly offset: number; readonly copied: boolean }[] = [];

  constructor(
    readonly site: Site,
    private readonly budget: CodeBudget,
  ) {
    budget.spend(WRAPPER_LENGTH);
  }

  /** Adds the author's code, which stands at `offset` in the file, between two pieces of ours. */
  add(before: string, code: string, offset: number, after: string): void {
    this.budget.spend(before.length + code.length + after.length);
    this.#append(before, offset, false);
    this.#append(code, offset, true);
    // The line break ends a comment.
    this.#append(`\n${after}`, offset + code.length, false);
  }

  addText(text: string, offset: number): void {
    if (text !== '') this.add(`_$.text(${this.texts.push(text) - 1})`, '', offset, ';');
  }

  /** The spot in the file of a position in `code`. */
  siteAt(position: number): Site {
    const part = this.#parts.findLast(({ start }) => start <= position);
    return part ? { ...this.site, offset: part.offset + (part.copied ? position - part.start : 0) } : this.site;
  }

  #append(code: string, offset: number, copied: boolean): void {
    this.#parts.push({ start: this.code.length, offset, copied });
    this.code += code;
  }
}
