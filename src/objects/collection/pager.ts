/** Up to this many screens are all listed. Of more, only the first, the last and those near the present one are. */
const ALL_LISTED = 10;
const NEAR = 2;

export interface Pager {
  readonly number: number;
  readonly count: number;
  /** This and `next` are URLs. They are `null` at the ends, so that `check` knows them as names. */
  readonly previous: string | null;
  readonly next: string | null;
  readonly pages: readonly PagerLink[];
}

interface PagerLink {
  readonly number: number;
  readonly url: string | null;
  readonly current: boolean;
  /** Whether the numbers just before this one are left out. */
  readonly gap: boolean;
}

export function pagerOf(number: number, count: number, urlOf: (number: number) => string | undefined): Pager {
  const exists = (other: number): boolean => other >= 1 && other <= count;
  const url = (other: number): string | null => (exists(other) ? (urlOf(other) ?? null) : null);
  const reach = count <= ALL_LISTED ? ALL_LISTED : NEAR;
  const near = Array.from({ length: 2 * reach + 1 }, (_, index) => number - reach + index);
  const listed = [...new Set([1, ...near.filter(exists), count])];
  const pages = listed.map((other, index) => ({
    number: other,
    url: url(other),
    current: other === number,
    gap: other > (listed[index - 1] ?? 0) + 1,
  }));
  return { number, count, previous: url(number - 1), next: url(number + 1), pages };
}
