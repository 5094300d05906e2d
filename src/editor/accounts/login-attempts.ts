import { hash, randomUUID } from 'node:crypto';
import type { Site } from '../../site/site.js';
import { type EditorDb, readingDb, writeEditorTables } from '../tables.js';

export const WINDOW_MINUTES = 15;

/**
 * The failures allowed within the window. The limit for a name is higher than that for a name from one address, so that
 * one stranger cannot lock a user out.
 */
const LIMITS = { nameFromAddress: 5, name: 20, address: 50 };

/**
 * Runs `verify` unless this name or address has failed too often, on any node. An attempt is stored before it is
 * verified, so that guesses sent side by side count against each other. One that is already over a limit is not stored.
 */
export async function attemptLogin(
  site: Site,
  who: { readonly name: string; readonly address: string },
  verify: () => Promise<boolean>,
): Promise<'passed' | 'failed' | 'limited'> {
  // The name is hashed, because people sometimes type their password into that field.
  const attempt = { id: randomUUID(), name: digest(who.name), address: digest(who.address), at: Date.now() };
  const since = attempt.at - WINDOW_MINUTES * 60_000;
  const limited = async (): Promise<boolean> => {
    const others = await (await readingDb(site))
      .selectFrom('editor_attempts')
      .select(['name', 'address'])
      .where('at', '>', since)
      .where('id', '!=', attempt.id)
      .where((where) => where.or({ name: attempt.name, address: attempt.address }))
      .execute();
    const byName = others.filter(({ name }) => name === attempt.name);
    const fromHere = (rows: typeof others): number => rows.filter(({ address }) => address === attempt.address).length;
    return (
      fromHere(byName) >= LIMITS.nameFromAddress || byName.length >= LIMITS.name || fromHere(others) >= LIMITS.address
    );
  };

  if (await limited()) return 'limited';
  await writeEditorTables(site, (db) => db.insertInto('editor_attempts').values(attempt).execute());
  if (await limited()) return 'limited';
  await sweep(site, since);
  if (!(await verify())) return 'failed';
  const { name, address } = attempt;
  await writeEditorTables(site, (db) =>
    db.deleteFrom('editor_attempts').where('name', '=', name).where('address', '=', address).execute(),
  );
  return 'passed';
}

/** Lets a user who was locked out try again at once. */
export async function forgetAttempts(db: EditorDb, name: string): Promise<void> {
  await db.deleteFrom('editor_attempts').where('name', '=', digest(name)).execute();
}

/** Drops attempts that no longer count. It writes only if there are any. */
async function sweep(site: Site, since: number): Promise<void> {
  const old = await (await readingDb(site))
    .selectFrom('editor_attempts')
    .select('id')
    .where('at', '<=', since)
    .limit(500)
    .execute();
  const ids = old.map(({ id }) => id);
  if (ids.length > 0)
    await writeEditorTables(site, (db) => db.deleteFrom('editor_attempts').where('id', 'in', ids).execute());
}

function digest(text: string): string {
  return hash('sha256', text);
}
