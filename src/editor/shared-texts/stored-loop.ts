import { isWithin, lineageBelow } from '../../content/lineage.js';
import type { Edit, RowChange } from '../../content/writing/edit.js';
import type { Db, Tables } from '../../db/tables.js';
import { type Owner, ownedBy } from './owner.js';

type LoopRow = Tables['loops'];
type LoopKey = Pick<LoopRow, 'lang' | 'loopName' | 'lineage'>;

/**
 * One level of one loop. It also holds the owner's other loops in that language, to find those around and inside it.
 */
export class StoredLoop {
  readonly ranks: number[];
  private readonly rows: LoopRow[];

  private constructor(
    readonly key: LoopKey,
    private readonly all: readonly LoopRow[],
  ) {
    this.rows = all.filter(({ loopName, lineage }) => loopName === key.loopName && lineage === key.lineage);
    this.ranks = [...new Set(this.rows.map(({ rank }) => rank))].sort((a, b) => a - b);
  }

  static async load(db: Db, owner: Owner, key: LoopKey): Promise<StoredLoop> {
    const all = await db.selectFrom('loops').selectAll().where('lang', '=', key.lang).where(ownedBy(owner)).execute();
    return new StoredLoop(key, all);
  }

  /** The rank of an item added at the end. */
  get nextRank(): number {
    return (this.ranks.at(-1) ?? -1) + 1;
  }

  get params(): string[] {
    return [...new Set(this.rows.map(({ param }) => param))];
  }

  /** The loops that have an item which contains this loop. */
  get outer(): { name: string; lineage: string }[] {
    const around = this.all.filter((row) => lineageBelow(row) === this.key.lineage);
    return [...new Map(around.map(({ loopName: name, lineage }) => [name, { name, lineage }])).values()];
  }

  /** The names of the loops inside any of the items. */
  get innerNames(): string[] {
    return [...new Set(this.ranks.flatMap((rank) => this.namesInside(rank)))];
  }

  /**
   * Whether the loops inside the items certainly belong to this loop. The table records only the rank of the item that
   * contains a nested loop, so if another loop at this lineage has one of these ranks, they may belong to either.
   */
  get ownsInnerLoops(): boolean {
    const { lineage, loopName } = this.key;
    const ranks = new Set([...this.ranks, this.nextRank]);
    return !this.all.some((row) => row.lineage === lineage && row.loopName !== loopName && ranks.has(row.rank));
  }

  value(rank: number, param: string): string | undefined {
    return this.rows.find((row) => row.rank === rank && row.param === param)?.value ?? undefined;
  }

  below(rank: number): string {
    return lineageBelow({ lineage: this.key.lineage, rank });
  }

  namesInside(rank: number): string[] {
    return [...new Set(this.all.filter(({ lineage }) => lineage === this.below(rank)).map(({ loopName }) => loopName))];
  }

  /**
   * Gives items new ranks, and removes those whose new rank is undefined. The inner loops named in `inner` go with
   * them.
   */
  async rearrange(
    edit: Edit,
    ranks: ReadonlyMap<number, number | undefined>,
    inner: readonly string[],
  ): Promise<RowChange[]> {
    const [leaving, arriving]: [LoopRow[], LoopRow[]] = [[], []];
    for (const [from, to] of ranks) {
      const start = this.below(from);
      const own = this.rows.filter(({ rank }) => rank === from);
      const direct = this.all.filter(({ lineage, loopName }) => lineage === start && inner.includes(loopName));
      const deeper = this.all.filter(({ lineage }) => direct.some((item) => isWithin(lineage, lineageBelow(item))));
      const nested = [...direct, ...deeper];
      leaving.push(...own, ...nested);
      if (to === undefined) continue;
      arriving.push(
        ...own.map((row) => ({ ...row, rank: to })),
        ...nested.map((row) => ({ ...row, lineage: this.below(to) + row.lineage.slice(start.length) })),
      );
    }
    return [...(await edit.remove('loops', leaving)), ...(await edit.put('loops', arriving))];
  }
}
