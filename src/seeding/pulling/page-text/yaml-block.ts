import { deletion, indentAt, insertion, lineStart, matchAt, nextLine, type Span, type Splice } from '../splice.js';

/** The items of a YAML list or map in block style. Each starts at its dash or key, and has its lines to itself. */
export class YamlBlock {
  /** The blanks that stand before each item. */
  readonly indent: string;

  constructor(
    private readonly text: string,
    private readonly items: readonly Span[],
  ) {
    const start = items[0]?.start ?? 0;
    this.indent = ' '.repeat(start - lineStart(text, start));
  }

  /** Each of the added items is indented, and ends in a line break. */
  insert(index: number, added: readonly string[]): Splice[] {
    const [previous, next] = [this.items[index - 1], this.items[index]];
    const lines = added.join('');
    if (previous || !next) return [insertion(previous ? this.endOf(previous) : this.text.length, lines)];
    return [insertion(next.start, lines.slice(this.indent.length) + this.indent)];
  }

  remove(index: number, count: number): Splice[] {
    const { text } = this;
    const removed = this.items.slice(index, index + count);
    const [first] = removed;
    if (first && indentAt(text, first.start) === undefined) {
      // The item stands behind the dash of an outer list, so what follows it moves up there.
      const end = this.endOf(first);
      return [deletion(first.start, end + matchAt(text, end, /\s*/y).length)];
    }
    return removed.map((item) => deletion(lineStart(text, item.start), this.endOf(item)));
  }

  /** The end of an item's last line. Comments that are indented below an item belong to it. */
  endOf(item: Span): number {
    const end = nextLine(this.text, item.end);
    const comments = new RegExp(`(?:(?: *\n)* {${this.indent.length + 1},}#[^\n]*\n)*`, 'y');
    return end + matchAt(this.text, end, comments).length;
  }
}
