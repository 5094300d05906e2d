/** Replaces the characters from `start` up to `end`. */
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

type Origin = { readonly source: Source; offsetOf(offset: number): number };

/** The text of a template. After filters have changed it, it still knows where each part stood in the file. */
export class Source {
  readonly #origin: Origin | undefined;
  #lineStarts: number[] | undefined;

  constructor(
    readonly text: string,
    readonly file?: string,
    origin?: Origin,
  ) {
    this.#origin = origin;
  }

  /** `edits` are in order and do not overlap. */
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

  /** Where `offset` is in the file as it was saved, and the text of that line. */
  locate(offset: number): SourcePlace & { readonly lineText: string } {
    if (this.#origin) return this.#origin.source.locate(this.#origin.offsetOf(offset));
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
