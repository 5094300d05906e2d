import type { TomlPath, TomlSection } from '../../files/pages/toml-spans.js';
import { deletion, indentAt, insertion, lineStart, nextLine, type Splice } from '../splice.js';
import type { FrontMatterMap, FrontMatterValue } from './front-matter-value.js';
import { tomlKey, tomlLine } from './toml-spelling.js';

export function startsWith(path: TomlPath, prefix: TomlPath): boolean {
  return prefix.every((key, index) => path[index] === key);
}

/** Adds and removes whole lines of a TOML document. A table may be spread over headers and dotted keys. */
export class TomlSections {
  constructor(
    private readonly text: string,
    private readonly sections: readonly TomlSection[],
  ) {}

  add(table: TomlPath, key: string, value: FrontMatterValue): Splice[] {
    const { text } = this;
    for (const section of this.sections.filter(({ path }) => startsWith(table, path)).reverse()) {
      const keys = [...table.slice(section.path.length), key];
      const last = section.pairs.findLast(({ path }) => startsWith(path, table));
      if (last) return [insertion(nextLine(text, last.end), tomlLine(keys, value, indentAt(text, last.start) ?? ''))];
      if (table.length > 0 && keys.length === 1) return [insertion(this.endOf(section), tomlLine(keys, value, ''))];
    }
    // The table has no line of its own yet: it is the top level, or is only named in the headers of its inner tables.
    const line = tomlLine([key], value, '');
    const first = this.within(table)[0];
    if (!first) return [insertion(text.length, line)];
    return [insertion(this.startOf(first), `${table.length > 0 ? `[${tomlKey(table)}]\n` : ''}${line}\n`)];
  }

  /** Inserts into an array of tables, with the indents of the table beside the new ones. */
  insertTables(array: TomlPath, index: number, tables: readonly FrontMatterMap[]): Splice[] {
    const neighbour = this.within([...array, Math.max(index - 1, 0)]);
    const [first, last] = [neighbour[0], neighbour.at(-1)];
    if (!first || !last) return [];
    const header = `${indentAt(this.text, first.start) ?? ''}[[${tomlKey(array)}]]\n`;
    const indent = indentAt(this.text, (first.pairs[0] ?? first).start) ?? '';
    const lines = (table: FrontMatterMap): string[] =>
      Object.entries(table).map(([key, value]) => tomlLine([key], value, indent));
    const added = tables.map((table) => header + lines(table).join('')).join('\n');
    return [index === 0 ? insertion(this.startOf(first), `${added}\n`) : insertion(this.endOf(last), `\n${added}`)];
  }

  /** Removes every pair and section at or below a path. A section takes the blank lines above it along. */
  remove(removed: TomlPath): Splice[] {
    const { text } = this;
    return this.sections.flatMap((section) => {
      if (startsWith(section.path, removed)) {
        const above = text.slice(0, section.start).trimEnd();
        return [deletion(above ? nextLine(text, above.length) : 0, this.endOf(section))];
      }
      const pairs = section.pairs.filter(({ path }) => startsWith(path, removed));
      return pairs.map(({ start, end }) => deletion(lineStart(text, start), nextLine(text, end)));
    });
  }

  private within(table: TomlPath): TomlSection[] {
    return this.sections.filter(({ path }) => path.length > 0 && startsWith(path, table));
  }

  /** Where a section starts, counting the comment lines directly above its header. */
  private startOf(section: TomlSection): number {
    const previous = this.sections[this.sections.indexOf(section) - 1];
    const limit = previous ? this.endOf(previous) : 0;
    let start = lineStart(this.text, section.start);
    while (start > limit && this.text.slice(lineStart(this.text, start - 1), start).trim()) {
      start = lineStart(this.text, start - 1);
    }
    return start;
  }

  private endOf(section: TomlSection): number {
    const { end } = section.pairs.at(-1) ?? section;
    return end === 0 ? 0 : nextLine(this.text, end);
  }
}
