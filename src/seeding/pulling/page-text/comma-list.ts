import { deletion, indentAt, insertion, lineStart, matchAt, nextLine, type Span, type Splice } from '../splice.js';

const UP_TO_COMMA = /(?:\s|#[^\n]*\n)*,/y;
const REST_OF_LINE = /[ \t]*,?[ \t]*(?:#[^\n]*)?\n/y;

/** The items between brackets or braces, in YAML or TOML. Changes follow the layout: on one line, or one item a line. */
export class CommaList {
  constructor(
    private readonly text: string,
    private readonly openingBracket: number,
    private readonly items: readonly Span[],
  ) {}

  insert(index: number, added: readonly string[]): Splice[] {
    const neighbour = this.items[Math.max(index - 1, 0)];
    if (!neighbour) return [insertion(this.openingBracket + 1, added.join(', '))];
    const indent = this.indentIfAlone(neighbour);
    if (indent === undefined) {
      const comma = this.separator();
      const items = added.join(comma);
      return [index === 0 ? insertion(neighbour.start, items + comma) : insertion(neighbour.end, comma + items)];
    }
    const lines = added.map((item) => indent + item).join(',\n');
    if (index === 0) return [insertion(lineStart(this.text, neighbour.start), `${lines},\n`)];
    const below = nextLine(this.text, neighbour.end);
    if (this.hasCommaOnLine(neighbour)) return [insertion(below, `${lines},\n`)];
    return [insertion(neighbour.end, ','), insertion(below, `${lines}\n`)];
  }

  remove(index: number, count: number): Splice[] {
    const removed = this.items.slice(index, index + count);
    const splices = removed.flatMap((item) => this.removeWithComma(item));
    const [previous, first, last] = [this.items[index - 1], removed[0], removed.at(-1)];
    // A list on one line must not be left with a comma at its end.
    if (previous && first && last && !matchAt(this.text, last.end, UP_TO_COMMA)) {
      if (/^ *, *$/.test(this.text.slice(previous.end, first.start))) splices.push(deletion(previous.end, first.start));
    }
    return splices;
  }

  private removeWithComma(item: Span): Splice[] {
    const { text } = this;
    const toComma = matchAt(text, item.end, UP_TO_COMMA);
    const afterComma = item.end + toComma.length;
    const comma = toComma
      ? [deletion(afterComma - 1, afterComma + matchAt(text, afterComma, / *(?![ #])/y).length)]
      : [];
    const isAlone = this.indentIfAlone(item) !== undefined;
    return [
      isAlone ? deletion(lineStart(text, item.start), nextLine(text, item.end)) : deletion(item.start, item.end),
      ...comma,
    ];
  }

  /** The indent of an item that shares its lines with no other item and no bracket. */
  private indentIfAlone({ start, end }: Span): string | undefined {
    return matchAt(this.text, end, REST_OF_LINE) ? indentAt(this.text, start) : undefined;
  }

  private hasCommaOnLine({ end }: Span): boolean {
    return matchAt(this.text, end, /[ \t]*,/y) !== '';
  }

  private separator(): string {
    const [first, second] = this.items;
    const between = first && second ? this.text.slice(first.end, second.start) : '';
    return /^ *, *$/.test(between) ? between : ', ';
  }
}
