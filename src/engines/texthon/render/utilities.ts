import { Html, RequestText } from '../../../template/marked-text.js';
import { scriptPrinter } from '../../script-printer.js';

type Block = string | Html | RequestText;

/** Moves the lines of a block left and right. A level is `columns` wide, and so is a tab. */
class Indenter {
  constructor(
    private readonly columns: number,
    private readonly useTab: boolean,
  ) {}

  indent(block: unknown, levels = 1): Block {
    const text = String(block ?? '').replace(/(?<=^|\n)(?!$)[ \t]*/g, (margin) => {
      const width = margin.replaceAll('\t', ' '.repeat(this.columns)).length + levels * this.columns;
      return this.#margin(Math.max(width, 0));
    });
    if (block instanceof Html) return new Html(text);
    return block instanceof RequestText ? new RequestText(text) : text;
  }

  deindent(block: unknown, levels = 1): Block {
    return this.indent(block, -levels);
  }

  /** Writes each margin in tabs or spaces, as set, at the same width. */
  normalize(block: unknown): Block {
    return this.indent(block, 0);
  }

  #margin(width: number): string {
    const tabs = this.useTab ? Math.floor(width / this.columns) : 0;
    return '\t'.repeat(tabs) + ' '.repeat(width - tabs * this.columns);
  }
}

/** A plain function, so that it works with `new` and without. */
function Indent(columns = 4, useTab = true): Indenter {
  return new Indenter(columns, useTab);
}

const printUnescaped = scriptPrinter(false);

/** `_utils` */
export const UTILITIES = Object.freeze({
  Indent,
  /** Marks a value as HTML. A visitor's text is escaped all the same. */
  raw: (value: unknown): Html => new Html(printUnescaped(value)),
});
