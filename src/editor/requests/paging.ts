import type { Slice } from '../../content/tree/outline.js';
import { type Guest, wholeNumber } from './visit.js';

export const PER_PAGE = 50;

export interface Paged<T> {
  readonly rows: T[];
  /** The values for `pager.tmpl`, unless all rows fit on one page. */
  readonly pager: { readonly previous: string | false; readonly next: string | false } | undefined;
}

/** The part of a list that the query's `p` asks for. With `total`, the pager can jump to any page. */
export async function paged<T>(
  { query, urls, path }: Guest,
  load: (slice: Slice) => Promise<T[]>,
  total?: number,
): Promise<Paged<T>> {
  const last = total === undefined ? undefined : Math.max(1, Math.ceil(total / PER_PAGE));
  const number = Math.min(wholeNumber(query.get('p')) || 1, last ?? Infinity);
  const rows = await load({ offset: (number - 1) * PER_PAGE, limit: PER_PAGE + 1 });
  const kept = [...query].filter(([name]) => name !== 'p' && name !== 'done');
  const link = (p: number): string => urls.to(path, { ...Object.fromEntries(kept), p });
  const previous = number > 1 && link(number - 1);
  const next = rows.length > PER_PAGE && link(number + 1);
  const pager = {
    number,
    last,
    previous,
    next,
    jumpUrl: urls.to(path),
    kept: kept.map(([name, value]) => ({ name, value })),
  };
  return { rows: rows.slice(0, PER_PAGE), pager: previous || next ? pager : undefined };
}
