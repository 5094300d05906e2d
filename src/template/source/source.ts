/** An edit replaces the characters from `start` up to `end` with `text`. */
export interface Edit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

export interface SourcePlace {
  readonly file: string | undefined;
  readonly line: number;
  readonly column: number;
}

/** The source that a filter changed, and a way to map an offset in the new text back to it. */
type Predecessor = { readonly source: Source; offsetOf(offset: number): number };

/** The text of a template. After filters have changed it, it can still map each offset back to the original file. */
export class Source {
  readonly #predecessor: Predecessor | undefined;
  #lineStarts: number[] | undefined;

  constructor(
    readonly text: string,
    readonly file?: string,
    predecessor?: Predecessor,
  ) {
    this.#predecessor = predecessor;
  }

  /** Returns the source with the edits applied. They must be in order and must not overlap. */
  edit(edits: readonly Edit[]): Source {
    if (edits.length === 0) return this;
    let text = '';
    let copied = 0;
    const newStarts = edits.map((edit) => {
      const newStart = text.length + edit.start - copied;
      text += this.text.slice(copied, edit.start) + edit.text;
      copied = edit.end;
      return newStart;
    });
    const offsetOf = (offset: number): number => {
      const index = lastAtOrBefore(newStarts, offset);
      const edit = edits[index];
      if (!edit) return offset;
      const past = offset - (newStarts[index] ?? 0) - edit.text.length;
      return past < 0 ? edit.start : edit.end + past;
    };
    return new Source(text + this.text.slice(copied), this.file, { source: this, offsetOf });
  }

  /** Returns the line and column of `offset` in the original file, and the text of that line. */
  locate(offset: number): SourcePlace & { readonly lineText: string } {
    if (this.#predecessor) return this.#predecessor.source.locate(this.#predecessor.offsetOf(offset));
    this.#lineStarts ??= [0, ...Array.from(this.text.matchAll(/\r\n?|\n/g), (end) => end.index + end[0].length)];
    const index = lastAtOrBefore(this.#lineStarts, offset);
    const start = this.#lineStarts[index] ?? 0;
    const lineText = this.text.slice(start, this.#lineStarts[index + 1]).trimEnd();
    return { file: this.file, line: index + 1, column: offset - start + 1, lineText };
  }
}

function lastAtOrBefore(sorted: readonly number[], value: number): number {
  let low = 0;
  let high = sorted.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((sorted[middle] ?? 0) <= value) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}
