import { Html, RequestText } from '../../../template/marked-text.js';
import { scriptPrinter } from '../../script-printer.js';

type Block = string | Html | RequestText;

/** Changes the indentation of a block of lines. One level is `columns` wide, and so is a tab. */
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

  /** Rewrites each line's indentation in tabs or spaces, as configured, without changing its width. */
  normalize(block: unknown): Block {
    return this.indent(block, 0);
  }

  #margin(width: number): string {
    const tabs = this.useTab ? Math.floor(width / this.columns) : 0;
    return '\t'.repeat(tabs) + ' '.repeat(width - tabs * this.columns);
  }
}

/** This is a plain function, so that templates can call it with or without `new`. */
function Indent(columns = 4, useTab = true): Indenter {
  return new Indenter(columns, useTab);
}

const printUnescaped = scriptPrinter(false);

/** The object that templates see as `_utils`. */
export const UTILITIES = Object.freeze({
  Indent,
  /** Marks a value as HTML. A visitor's text is still escaped. */
  raw: (value: unknown): Html => new Html(printUnescaped(value)),
});
