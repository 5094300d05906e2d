import { isDeepStrictEqual } from 'node:util';
import { batches, keyOf } from '../../content/writing/keys.js';
import type { Row } from '../../db/tables.js';
import { PAGES_FOLDER } from '../files/seed-folder.js';
import { listRows } from '../lists/list-rows.js';
import { loopsOfPages, typedLists } from '../lists/page-loops.js';
import { storedLists } from '../lists/stored-lists.js';
import type { Plan } from '../planning/planner.js';
import { fingerprint } from './fingerprints.js';
import type { Memory } from './memory.js';
import type { Merge } from './merge.js';

/**
 * The rows of a list are merged by rank, which is only right while the two sides change different items: an item that
 * is inserted gives all later ones a new rank. So a list of front matter in which both have changed one item is a
 * conflict, unless they agree on the whole list. Call this before the rows are merged.
 */
export async function mergeLists(merge: Merge, plan: Plan): Promise<void> {
  const { edit, memory } = merge;
  const withLists = [...plan.pages].filter(([, page]) =>
    [...page.versions.values()].some(({ lists }) => lists.size > 0),
  );
  const seeded = withLists.length > 0 ? seededLoops(memory, plan) : new Map<string, Row[]>();
  const changed = withLists.flatMap(([internalId, { versions }]) =>
    [...versions].flatMap(([lang, version]) => {
      const key = keyOf('pages', { lang, internalId });
      const bases = storedLists(seeded.get(key) ?? []);
      return [...listRows(typedLists(version))].flatMap(([name, rows]) => {
        const base = bases.get(name)?.rows ?? [];
        const touched = touchedItems(base, rows.map(printed));
        return base.length > 0 && touched.size > 0 ? { internalId, key, version, name, rows, base, touched } : [];
      });
    }),
  );

  for (const lists of batches(changed)) {
    const byPage = await loopsOfPages(
      edit.queries.db,
      lists.map(({ internalId }) => internalId),
      plan,
    );
    for (const { key, version, name, rows, base, touched } of lists) {
      const stored = storedLists(byPage.get(key)?.rows ?? []).get(name);
      const storedRows = stored?.rows ?? [];
      if (![...touchedItems(base, storedRows.map(printed))].some((item) => touched.has(item))) continue;
      if (touchedItems(rows.map(printed), storedRows.map(printed)).size === 0) continue;
      const [ours, theirs] = [storedLists(rows).get(name)?.list ?? [], stored?.list ?? []];
      const origin = version.lists.get(name)?.place ?? { file: version.source.file, line: 1 };
      if (!isDeepStrictEqual(ours, theirs))
        merge.differ(origin, `list "${name}"`, 'this page', asText(ours), asText(theirs));
      // The file's list replaces the stored one. After a conflict that only keeps its rows from being reported too.
      await edit.remove('loops', storedRows);
      for (const row of base) memory.forget('loops', keyOf('loops', row));
    }
  }
}

/** The rows that were last seeded for each page and language, with the fingerprints of their values. */
function seededLoops(memory: Memory, plan: Plan): Map<string, Row[]> {
  const byPage = new Map<string, Row[]>();
  for (const row of memory.without('loops', new Map())) {
    const key = keyOf('loops', row);
    if (plan.origins.loops.get(key)?.file.startsWith(PAGES_FOLDER) === false) continue;
    const rows = byPage.get(keyOf('pages', row)) ?? [];
    rows.push({ ...row, value: memory.get('loops', key)?.fields.value ?? null });
    byPage.set(keyOf('pages', row), rows);
  }
  return byPage;
}

function printed(row: Readonly<Row>): Row {
  return { ...row, value: fingerprint(row.value ?? null) };
}

/** The ranks of the top items in which two versions of a list differ. */
function touchedItems(a: readonly Row[], b: readonly Row[]): Set<string> {
  const describe = ({ loopName, lineage, rank, param, value }: Row): string =>
    JSON.stringify([loopName, lineage, rank, param, value ?? '']);
  const [inA, inB] = [new Set(a.map(describe)), new Set(b.map(describe))];
  const differing = [...a.filter((row) => !inB.has(describe(row))), ...b.filter((row) => !inA.has(describe(row)))];
  return new Set(differing.map(({ lineage, rank }) => String(lineage || rank).replace(/,.*/, '')));
}

/** A conflict shows each side in double quotes, so the list's own are single. */
function asText(list: unknown): string {
  return JSON.stringify(list).replaceAll('"', "'");
}
