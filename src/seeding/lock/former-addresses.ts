import { foldPath } from '../../content/page-id.js';
import { batches, keyOf } from '../../content/writing/keys.js';
import { insertRows } from '../../content/writing/stored-rows.js';
import type { Db } from '../../db/tables.js';
import type { Memory } from '../merging/memory.js';
import type { Tally } from '../seed-report.js';
import type { Lock, PageKey } from './lock.js';

/** Tells the rows that the files give, by `keyOf`. */
interface Filed {
  has(key: string): boolean;
}

/**
 * The redirects that no seed file states: those that follow from renaming a page, and those made in the editor. They
 * are kept in the lock file, so that a clone has them, and they wait there while their page is away.
 */
export class FormerAddresses {
  private constructor(
    private readonly db: Db,
    private readonly memory: Memory,
    /** Such redirects as the database had before the merge. */
    private readonly before: ReadonlyMap<string, PageKey>,
  ) {}

  /** Call it before the merge, which drops the redirects of the pages that it removes. */
  static async read(db: Db, memory: Memory): Promise<FormerAddresses> {
    const stored = [...(await storedRedirects(db))];
    const unfiled = stored.filter(([path]) => !memory.get('redirects', keyOf('redirects', { path })));
    return new FormerAddresses(db, memory, new Map(unfiled));
  }

  /** After the merge, brings the lock and the database into agreement. `filed` has the files' redirects and tree. */
  async settle(lock: Lock, filed: { redirects: Filed; structure: Filed }, tally: Tally): Promise<void> {
    const { db, memory, before } = this;
    const stored = await storedRedirects(db);
    const paths = new Set([...lock.addresses.keys(), ...before.keys(), ...stored.keys(), ...memory.addresses()]);
    const candidates = [...paths].flatMap((path) => this.candidates(path, lock));
    const addressOf = await presentAddresses(db, [...candidates, ...stored.values()]);
    const exists = (page: PageKey): boolean => addressOf(page) !== undefined;
    // These pages are back at an address that they had left, in a lock file that never heard of it: it is another
    // branch's. Adding their addresses to it would keep git from switching back.
    const checkedOut = new Set<number>();
    for (const path of lock.exists ? memory.addresses() : []) {
      const known = memory.address(path);
      if (known && !lock.addresses.has(path) && addressOf(known) === path) checkedOut.add(known.internalId);
    }
    const restored: ({ path: string } & PageKey)[] = [];

    for (const path of paths) {
      const key = keyOf('redirects', { path });
      const locked = lock.addresses.get(path)?.find(exists) ?? lock.addresses.get(path)?.[0];
      const [now, known] = [stored.get(path), memory.address(path)];
      const held = now ?? before.get(path);
      const isFiled = filed.redirects.has(key) || memory.get('redirects', key) !== undefined;
      const isRetargeted = locked && known && !same(locked, known) && exists(locked);
      const wasDeleted = !held && known && !known.isAway && !isRetargeted;
      lock.addresses.delete(path);
      // A deletion is remembered for as long as the lock file has the line, or the next seed would undo it.
      if (isFiled || (wasDeleted && !locked)) memory.forget('addresses', key);
      if (isFiled || wasDeleted) continue;

      const target = isRetargeted && (!held || same(held, known)) ? locked : (held ?? locked ?? known);
      if (!target) continue;
      const { lang, internalId } = target;
      const isLive = same(target, now) || exists(target);
      if (isLive && !same(target, now)) restored.push({ path, lang, internalId });
      // Other redirects wait for `pull`, as those of a page that only the database has.
      const isInFiles = lock.names.has(internalId) || filed.structure.has(keyOf('structure', { internalId }));
      const isShared = locked || (isInFiles && !checkedOut.has(internalId) && addressOf(target) !== path);
      if (isShared || !isLive) memory.setAddress(path, { lang, internalId, isAway: !isLive });
      if (isShared) lock.addresses.set(path, [{ lang, internalId }]);
    }

    for (const rows of batches(restored)) {
      await db
        .deleteFrom('redirects')
        .where(
          'path',
          'in',
          rows.map(({ path }) => path),
        )
        .execute();
      await insertRows(
        db,
        'redirects',
        rows.map((row) => ({ ...row })),
      );
    }
    for (const { path } of restored) tally.note('added', 'redirects', () => `redirect from ${path}`);
  }

  private candidates(path: string, lock: Lock): PageKey[] {
    const others = [this.before.get(path), this.memory.address(path)].filter((page) => page !== undefined);
    return [...(lock.addresses.get(path) ?? []), ...others];
  }
}

async function storedRedirects(db: Db): Promise<Map<string, PageKey>> {
  const rows = await db.selectFrom('redirects').select(['path', 'lang', 'internalId']).execute();
  return new Map(rows.map(({ path, ...page }) => [path, page]));
}

/** Gives a function that tells the folded pageId of one of these pages, if the database has it. */
async function presentAddresses(db: Db, pages: readonly PageKey[]): Promise<(page: PageKey) => string | undefined> {
  const found = new Map<string, string>();
  for (const ids of batches(new Set(pages.map(({ internalId }) => internalId)))) {
    const query = db.selectFrom('pages').select(['lang', 'internalId', 'pageId']).where('internalId', 'in', ids);
    for (const row of await query.execute()) found.set(keyOf('pages', row), foldPath(row.pageId));
  }
  return ({ lang, internalId }) => found.get(keyOf('pages', { lang, internalId }));
}

function same(a: PageKey, b: PageKey | undefined): boolean {
  return a.internalId === b?.internalId && a.lang === b.lang;
}
