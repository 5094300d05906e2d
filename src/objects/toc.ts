import type { Heading } from '../markdown/compiled-body.js';
import type { ObjectContext } from './object-context.js';

interface NestedHeading extends Heading {
  readonly headings: NestedHeading[];
}

/** The table of contents of the page's body. */
export class Toc {
  readonly #context: ObjectContext;

  constructor(context: ObjectContext) {
    this.#context = context;
  }

  /** Each heading holds the deeper ones that follow it, whether or not a level is skipped. */
  get headings(): NestedHeading[] {
    const top: NestedHeading[] = [];
    let above: NestedHeading[] = [];
    for (const heading of this.#context.compiledBody()?.headings ?? []) {
      const nested = { ...heading, headings: [] };
      above = above.filter(({ level }) => level < heading.level);
      (above.at(-1)?.headings ?? top).push(nested);
      above.push(nested);
    }
    return top;
  }
}
