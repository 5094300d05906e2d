import fs from 'node:fs';
import path from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { z } from 'zod';
import { validate } from '../../config/validate.js';
import { keyOf } from '../../content/writing/keys.js';
import { isRecord } from '../../template/values.js';
import { readJson } from '../../text/read-json.js';
import { type Plan, STREAMED } from '../planning/planner.js';
import { fingerprintsOf } from './fingerprints.js';
import { Memory, type Remembered, TOPICS, type Topic } from './memory.js';

/**
 * `pull` and `dump` write this file together with the seed files, and remove it when the database has taken it in.
 * If they are killed in between, the next command finds it, so the files and the merge's base never disagree.
 */
export const REBASE_FILE = '.pagelookup-rebase.json';

/** How the base of the merge has to change because files were written from the database. */
export type Rebase = readonly (readonly [Topic, key: string, before: Remembered | null, after: Remembered | null])[];

const entry = z.custom<Remembered>((value) => typeof Object(value).fields === 'object').nullable();
const rebaseFile = z.array(z.tuple([z.enum(TOPICS), z.string(), entry, entry]));

/** What would be remembered after these files and these uploads were seeded into an empty database. */
export async function memoryOf(plan: Plan, uploads: Iterable<string>): Promise<Memory> {
  const memory = new Memory();
  for (const { row } of plan.languages) memory.set('lang', keyOf('lang', row), { fields: fingerprintsOf('lang', row) });
  for (const { given, place } of plan.tree.values()) {
    const fields = fingerprintsOf('structure', given.row);
    memory.set('structure', keyOf('structure', given.row), {
      fields,
      place,
      rank: place.rank,
      lastmod: given.row.lastmod,
    });
  }
  for (const table of STREAMED) {
    for await (const { row } of plan.rows(table))
      memory.set(table, keyOf(table, row), { fields: fingerprintsOf(table, row) });
  }
  for (const [address, [page]] of plan.lock.addresses) {
    if (!page || plan.origins.redirects.has(keyOf('redirects', { path: address }))) continue;
    memory.setAddress(address, { ...page, isAway: !plan.origins.pages.has(keyOf('pages', { ...page })) });
  }
  for (const name of uploads) memory.set('uploads', name, { fields: {} });
  return memory;
}

export function rebaseBetween(before: Memory, after: Memory): Rebase {
  // No file says which pages were deleted, so writing files changes nothing about that.
  return TOPICS.filter((topic) => topic !== 'deleted').flatMap((topic) =>
    [...new Set([...before.keys(topic), ...after.keys(topic)])].flatMap((key): Rebase => {
      const [was, is] = [before.get(topic, key) ?? null, after.get(topic, key) ?? null];
      return isDeepStrictEqual(was, is) ? [] : [[topic, key, was, is]];
    }),
  );
}

/**
 * Moves the base wherever it still is what the rebase started from. Elsewhere the files hold changes that are not
 * seeded yet, and the old base is what lets the next seed see them. Applying a rebase twice changes nothing more.
 */
export function applyRebase(memory: Memory, rebase: Rebase): void {
  for (const [topic, key, before, after] of rebase) {
    const present = memory.get(topic, key) ?? null;
    if (after === null) memory.forget(topic, key);
    else if (isDeepStrictEqual(present, before)) memory.set(topic, key, after);
    else if (present && before) memory.set(topic, key, Object(shifted(present, before, after)));
  }
}

/** Applies the rebase that a killed command left in `seeds/`, if there is one, and gives it. */
export function resumeRebase(memory: Memory, siteFolder: string): Rebase {
  const file = rebasePath(siteFolder);
  const rebase = fs.existsSync(file) ? validate(rebaseFile, readJson(file, 'SEED_INVALID'), file) : [];
  applyRebase(memory, rebase);
  return rebase;
}

/** Call it once the memory is committed. */
export function endRebase(siteFolder: string): void {
  if (fs.existsSync(rebasePath(siteFolder))) fs.rmSync(rebasePath(siteFolder));
}

function rebasePath(siteFolder: string): string {
  return path.join(siteFolder, 'seeds', REBASE_FILE);
}

function shifted(present: unknown, before: unknown, after: unknown): unknown {
  if (isDeepStrictEqual(present, before)) return after;
  if (!isRecord(present) || !isRecord(before) || !isRecord(after)) return present;
  const names = Object.keys({ ...present, ...after });
  return Object.fromEntries(names.map((name) => [name, shifted(present[name], before[name], after[name])]));
}
