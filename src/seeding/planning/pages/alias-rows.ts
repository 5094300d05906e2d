import path from 'node:path';
import { foldPath } from '../../../content/page-id.js';
import { formatPlace } from '../../../errors.js';
import type { Findings } from '../../findings.js';
import { pathOf } from '../page-index.js';
import type { SeedRow } from '../seed-row.js';
import { type FilePage, pageIdOf } from './page-tree.js';

/**
 * The rows of `redirects` that the `aliases` of page files stand for. Copying a page copies its aliases, so two pages
 * often claim one. The first published page gets it, with a warning.
 */
export function aliasRows(pages: ReadonlyMap<number, FilePage>, warnings: Findings): SeedRow[] {
  const claims = [...pages].flatMap(([internalId, page]) =>
    [...page.versions].flatMap(([lang, { aliases, pages: said }]) =>
      aliases.map(({ path: typed, place }) => {
        const row = { path: aliasPath(typed, pageIdOf(page, lang)), lang, internalId };
        return { row, ...place, typed, isDraft: said.row.draft === 1 };
      }),
    ),
  );
  const byPath = new Map<string, SeedRow>();
  for (const { row, file, line, typed } of claims.sort((a, b) => Number(a.isDraft) - Number(b.isDraft))) {
    const first = byPath.get(row.path);
    const ignore = (reason: string): void => warnings.add({ file, line }, `The alias "${typed}" is ignored: ${reason}`);
    if (row.path === '') ignore("the root of the site always leads to the visitor's language.");
    else if (!first) byPath.set(row.path, { row, file, line });
    else if (first.file !== file) ignore(`it leads to ${formatPlace(first)} already.`);
  }
  return [...byPath.values()];
}

/** An alias starts at the root of the site, unless it starts with "./" or "../". */
export function aliasPath(typed: string, pageId: string): string {
  const decoded = pathOf(typed.trim().replace(/[?#].*/s, ''));
  return foldPath(/^\.\.?\//.test(decoded) ? path.posix.join('/', pageId, '..', decoded) : decoded);
}
