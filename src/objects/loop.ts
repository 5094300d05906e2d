import { lineageBelow } from '../content/lineage.js';
import { andThen, lazily, type MaybePromise } from '../content/maybe-promise.js';
import type { LoopRow, Loops } from '../content/reading/texts.js';
import { type AnswersAnyName, anyName } from '../template/any-name.js';
import type { ObjectContext } from './object-context.js';

/** `loop.NAME`: a list of this page, or one that the pages of its language share. */
export class Loop implements AnswersAnyName {
  private readonly layers: () => MaybePromise<Loops[]>;
  private readonly caseSensitive: boolean;

  constructor({ reader, page, settings }: ObjectContext) {
    this.layers = lazily(() => reader.loops(page.language, page.internalId));
    this.caseSensitive = settings.caseSensitive;
  }

  [anyName](name: string): unknown {
    return andThen(this.layers(), (layers) => items(layers, name, '', this.caseSensitive));
  }
}

/** As in the Perl module, each level is looked for on its own: a page may add a nested list to a shared one. */
function items(layers: Loops[], name: string, lineage: string, caseSensitive: boolean): LoopItem[] | undefined {
  for (const layer of layers) {
    const rows = layer.get(name, caseSensitive)?.get(lineage);
    if (rows) return rows.map((row) => new LoopItem(layers, row, lineage, caseSensitive));
  }
  return undefined;
}

class LoopItem implements AnswersAnyName {
  constructor(
    private readonly layers: Loops[],
    private readonly row: LoopRow,
    private readonly lineage: string,
    private readonly caseSensitive: boolean,
  ) {}

  [anyName](name: string): unknown {
    const { layers, row, lineage, caseSensitive } = this;
    const param = row.params.get(name, caseSensitive);
    return param === undefined ? items(layers, name, lineageBelow({ lineage, rank: row.rank }), caseSensitive) : param;
  }
}
