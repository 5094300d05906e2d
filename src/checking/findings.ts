import path from 'node:path';
import { located, type Place } from '../errors.js';

const EXAMPLES = 5;

export type Severity = 'error' | 'warning';

export type FindingCode =
  | 'template'
  | 'unknown-name'
  | 'unknown-column'
  | 'missing-value'
  | 'missing-target'
  | 'broken-link'
  | 'broken-image'
  | 'broken-fragment'
  | 'unknown-shortcode'
  | 'misplaced-shortcode'
  | 'moved-link'
  | 'outside-link'
  | 'collection'
  | 'unreadable-date'
  | 'hidden-page'
  | 'orphan'
  | 'untranslated-parent'
  | 'missing-translation'
  | 'missing-404'
  | 'language-tag'
  | 'no-pages';

/** Counts pages, and keeps the first few as examples. */
export class PageSample {
  readonly pages: string[] = [];
  pageCount = 0;
  #last: string | undefined;

  /** A page that is added several times in a row counts once. */
  add(pageId: string): this {
    if (pageId === this.#last) return this;
    this.#last = pageId;
    if (this.pageCount++ < EXAMPLES) this.pages.push(pageId);
    return this;
  }
}

export interface Problem extends Place {
  readonly severity: Severity;
  readonly code: FindingCode;
  readonly message: string;
}

/** A problem and the pages that have it. Its message starts with its place, relative to the site's folder. */
export interface Finding extends Problem {
  readonly pages: readonly string[];
  readonly pageCount: number;
}

/** What a check has found. A fault that many pages share, such as a link in a template, is one finding. */
export class Findings {
  private readonly byMessage = new Map<string, { problem: Problem; sample: PageSample }>();

  constructor(private readonly siteFolder: string) {}

  /** `where` is one page that has the problem, or a sample of all that have it. */
  add(problem: Problem, where?: string | PageSample): void {
    const place = located(problem, '');
    const message = this.relative(problem.message.startsWith(place) ? problem.message : place + problem.message);
    // Below its first line, a fault in an include differs for each template that includes it.
    const [key = ''] = message.split('\n');
    const entry = this.byMessage.get(key) ?? {
      problem: { ...problem, message, file: problem.file && this.relative(problem.file) },
      sample: where instanceof PageSample ? where : new PageSample(),
    };
    if (typeof where === 'string') entry.sample.add(where);
    this.byMessage.set(key, entry);
  }

  of(severity: Severity): Finding[] {
    return [...this.byMessage.values()]
      .filter(({ problem }) => problem.severity === severity)
      .map(({ problem, sample }) => ({ ...problem, pages: sample.pages, pageCount: sample.pageCount }));
  }

  private relative(text: string): string {
    return text.replaceAll(this.siteFolder + path.sep, '');
  }
}
