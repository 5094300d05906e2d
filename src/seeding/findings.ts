import { type ErrorCode, formatPlace, located, PageLookupError, type Place } from '../errors.js';

const SHOWN = 200;

interface Finding {
  readonly place: Place;
  readonly text: string;
}

/** Faults, conflicts or warnings, gathered so that all are told at once. Past a screenful they are only counted. */
export class Findings {
  private readonly found = new Map<string, Finding>();
  private more = 0;

  get count(): number {
    return this.found.size + this.more;
  }

  /** Of several findings with one `topic`, only the first is kept. */
  add(place: Place, message: string, topic?: string): void {
    this.keep({ place, text: located(place, message) }, topic);
  }

  /** Notes the error that a file's reader threw. Anything else is no fault of the user's, and is thrown again. */
  caught(error: unknown): void {
    if (!(error instanceof PageLookupError)) throw error;
    this.keep({ place: error, text: error.message });
  }

  /** By file and line. */
  lines(): string[] {
    const lines = this.sorted().map(({ text }) => text);
    return this.more > 0 ? [...lines, `… and ${this.more} more`] : lines;
  }

  /** Throws if there are any. The error's own place is that of the first. */
  refuse(code: ErrorCode, summary: string): void {
    const [first] = this.sorted();
    if (!first) return;
    const { file, line, column } = first.place;
    const message = [...this.lines(), summary].join('\n');
    const prefix = located({ file, line, column }, '');
    throw new PageLookupError(code, message.slice(prefix.length), { file, line, column });
  }

  private keep(finding: Finding, topic = finding.text): void {
    if (this.found.has(topic)) return;
    if (this.found.size < SHOWN) this.found.set(topic, finding);
    else this.more++;
  }

  private sorted(): Finding[] {
    const { compare } = new Intl.Collator('en', { numeric: true });
    return [...this.found.values()].sort((a, b) => compare(formatPlace(a.place), formatPlace(b.place)));
  }
}

/** What is wrong with the files, and what is only doubtful. */
export interface Review {
  readonly faults: Findings;
  readonly warnings: Findings;
}
