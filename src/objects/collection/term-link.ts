import type { Term } from '../../content/collections/terms.js';

/** A term as a template sees it. Printed as a whole, it is its name. */
export class TermLink {
  readonly name: string;
  readonly field: string;
  readonly count: number;

  constructor(
    { name, field, ids }: Term,
    readonly url: string | undefined,
    /** Whether the page shows this term's items. */
    readonly current: boolean,
  ) {
    this.name = name;
    this.field = field;
    this.count = ids.length;
  }

  toString(): string {
    return this.name;
  }
}
