import { type ErrorCode, formatPlace, located, PageLookupError, type Place } from '../errors.js';

const MAX_KINDS = 200;
const PLACES_NAMED = 3;

interface Finding {
  readonly place: Place;
  readonly message: string;
}

/** The findings of one kind. Those that are not shown are only counted, and the first few places are named. */
interface Group {
  readonly shown: Finding[];
  readonly others: Place[];
  count: number;
}

/**
 * Collects faults, conflicts or warnings, so that all are reported at once. Those of one kind are grouped and counted.
 */
export class Findings {
  private readonly groups = new Map<string, Group>();
  /** A file is read more than once, so the same finding may be reported again. */
  private readonly seen = new Set<string>();
  private ungrouped = 0;

  /** `shownOfKind` is how many different messages of one kind are printed in full. */
  constructor(private readonly shownOfKind = 5) {}

  get count(): number {
    return this.seen.size;
  }

  /** Findings with the same `cause` are mended in one step, so only the first of them is printed in full. */
  add(place: Place, message: string, cause?: string): void {
    if (this.seen.size === this.seen.add(`${formatPlace(place)} ${cause ?? message}`).size) return;
    const kind = cause ?? kindOf(message);
    if (!this.groups.has(kind) && this.groups.size < MAX_KINDS)
      this.groups.set(kind, { shown: [], others: [], count: 0 });
    const group = this.groups.get(kind);
    if (!group) {
      this.ungrouped++;
      return;
    }
    group.count++;
    const isNews = !group.shown.some((finding) => cause !== undefined || finding.message === message);
    if (isNews && group.shown.length < this.shownOfKind) group.shown.push({ place, message });
    else if (group.others.length < PLACES_NAMED) group.others.push(place);
  }

  /** Records an error that a file's reader threw. Any other error is not the user's fault, and is thrown again. */
  caught(error: unknown): void {
    if (!(error instanceof PageLookupError)) throw error;
    const { file, line, column } = error;
    this.add({ file, line, column }, error.message.slice(located({ file, line, column }, '').length));
  }

  /** Returns a text for each finding that is shown, sorted by file and line. The last of a kind counts the rest. */
  lines(): string[] {
    const lines = this.sorted().map(({ place, message }) => located(place, message));
    return this.ungrouped > 0 ? [...lines, `… and ${this.ungrouped} more`] : lines;
  }

  /** Throws if there are any findings. The error carries the file and line of the first. */
  refuse(code: ErrorCode, summary: string): void {
    const [first] = this.sorted();
    if (!first) return;
    const message = [...this.lines(), summary].join('\n');
    throw new PageLookupError(code, message.slice(located(first.place, '').length), first.place);
  }

  /** A phrase such as "3 faults". */
  counted(noun: string): string {
    return `${this.count.toLocaleString('en')} ${noun}${this.count === 1 ? '' : 's'}`;
  }

  private sorted(): Finding[] {
    const { compare } = new Intl.Collator('en', { numeric: true });
    const byPlace = (a: Finding, b: Finding): number => compare(formatPlace(a.place), formatPlace(b.place));
    const findings = [...this.groups.values()].flatMap((group) =>
      group.shown
        .toSorted(byPlace)
        .map((one, index, all) => (index < all.length - 1 ? one : { ...one, message: one.message + remainder(group) })),
    );
    return findings.sort(byPlace);
  }
}

/** Two messages are of one kind if they differ only in what they quote, in file names and in numbers. */
function kindOf(message: string): string {
  return message.replace(/"[^"]*"|seeds\/\S*|\d+/g, '');
}

function remainder({ shown, others, count }: Group): string {
  const more = count - shown.length;
  if (more === 0) return '';
  const places = others.map(formatPlace).filter(Boolean);
  const where = places.length === 0 ? '' : `: ${places.join(', ')}${more > places.length ? ', …' : ''}`;
  return `\n  ${more.toLocaleString('en')} more of this kind, ${count.toLocaleString('en')} in all${where}`;
}

/** The results of checking the files. Faults stop a seed, and warnings do not. */
export interface Review {
  readonly faults: Findings;
  readonly warnings: Findings;
}

export function newReview(): Review {
  return { faults: new Findings(), warnings: new Findings() };
}

export function refuseFaults({ faults }: Review): void {
  faults.refuse('SEED_INVALID', `${faults.counted('fault')} in the seed files. Nothing was changed.`);
}
