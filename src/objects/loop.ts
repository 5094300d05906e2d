import { lineageBelow } from '../content/lineage.js';
import { lazily, once } from '../content/memo.js';
import { type LoopRow, type Loops, loops } from '../content/reading/texts.js';
import { type AnswersAnyName, anyName } from '../template/any-name.js';
import type { ObjectContext } from './object-context.js';

/** `loop.NAME`: a list of this page, or one that the pages of its language share. */
export function loop({ snapshot, page, settings }: ObjectContext): AnswersAnyName {
  const layers = lazily(() => loops.layers(snapshot, page.language, page.internalId));
  return { [anyName]: (name) => once(layers(), (all) => items(all, name, '', settings.caseSensitive)) };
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
