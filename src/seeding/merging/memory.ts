import { lastAssignedId, retireId, type SeededTable } from '../../content/writing/assigned-ids.js';
import { batches, KEYS, keyOf, type TableName } from '../../content/writing/keys.js';
import { insertRows } from '../../content/writing/stored-rows.js';
import type { Db, Row, Value } from '../../db/tables.js';
import type { PageKey } from '../lock/lock.js';
import type { FilePlace } from '../planning/pages/file-tree.js';
import { byTable, TABLES } from '../table-forms.js';
import type { Fingerprints } from './fingerprints.js';

/** A table's entries are spread over this many rows, so that one edit rewrites little and a large site loads fast. */
const PARTS = 256;

/**
 * Beside the rows of each table, these are remembered: the lock file's former addresses, the files of `uploads/`, and
 * the pages that the database had deleted when their files went away.
 */
export const TOPICS = [...TABLES, 'addresses', 'uploads', 'deleted'] as const;
export type Topic = (typeof TOPICS)[number];

/** Where a former address leads. While its page `isAway`, the database has no redirect for it. */
export type RememberedAddress = PageKey & { readonly isAway: boolean };

/** What the files said about one row when it was last seeded. */
export interface Remembered {
  readonly fields: Fingerprints;
  /**
   * Only rows of `structure` have these: the page's place in the files, the rank that it got, and any stated lastmod.
   */
  readonly place?: FilePlace | undefined;
  readonly rank?: number | null | undefined;
  readonly lastmod?: Value | undefined;
}

/** The base of the three-way merge, kept in the table `seeded`. Rows are keyed by `keyOf`. */
export class Memory {
  /** The highest id that was ever assigned. It is kept so that a deleted page's id is not given to another page. */
  lastId = 0;
  private readonly entries = {
    ...byTable(() => new Map<string, string>()),
    addresses: new Map<string, string>(),
    uploads: new Map<string, string>(),
    deleted: new Map<string, string>(),
  };
  private readonly dirty = new Set<string>();

  static async load(db: Db): Promise<Memory> {
    const memory = new Memory();
    memory.lastId = await lastAssignedId(db);
    for (const { part, entries } of await db.withTables<SeededTable>().selectFrom('seeded').selectAll().execute()) {
      const table = TOPICS.find((name) => part.startsWith(`${name} `));
      if (!table) continue;
      for (const line of entries.split('\n')) {
        const tab = line.indexOf('\t');
        memory.entries[table].set(line.slice(0, tab), line.slice(tab + 1));
      }
    }
    return memory;
  }

  get(table: Topic, key: string): Remembered | undefined {
    const entry = this.entries[table].get(key);
    return entry === undefined ? undefined : JSON.parse(entry);
  }

  set(table: Topic, key: string, remembered: Remembered): void {
    const entry = JSON.stringify(remembered);
    if (this.entries[table].get(key) === entry) return;
    this.entries[table].set(key, entry);
    this.dirty.add(partOf(table, key));
  }

  forget(table: Topic, key: string): void {
    if (this.entries[table].delete(key)) this.dirty.add(partOf(table, key));
  }

  keys(topic: Topic): string[] {
    return [...this.entries[topic].keys()];
  }

  /** The paths of the former addresses. */
  addresses(): string[] {
    return this.keys('addresses').map((key) => String(keyRow('redirects', key).path));
  }

  address(path: string): RememberedAddress | undefined {
    const fields = this.get('addresses', keyOf('redirects', { path }))?.fields;
    return fields && { lang: String(fields.lang), internalId: Number(fields.internalId), isAway: fields.away === '1' };
  }

  setAddress(path: string, { lang, internalId, isAway }: RememberedAddress): void {
    const fields = { lang, internalId: String(internalId), away: isAway ? '1' : null };
    this.set('addresses', keyOf('redirects', { path }), { fields });
  }

  count(table: TableName): number {
    return this.entries[table].size;
  }

  /** Yields the key columns of the rows that were seeded and are not in `present`. */
  *without(table: TableName, present: ReadonlyMap<string, unknown>): Generator<Row> {
    for (const key of this.entries[table].keys()) if (!present.has(key)) yield keyRow(table, key);
  }

  /** Returns the folders and name of each page that came from page files, by id. */
  sources(): Map<number, string> {
    const sources = new Map<number, string>();
    for (const key of this.entries.structure.keys()) {
      const source = this.get('structure', key)?.place?.source;
      if (source !== undefined) sources.set(Number(keyRow('structure', key).internalId), source);
    }
    return sources;
  }

  /** Whether this id was written in a file, rather than assigned by pagelookup. */
  statedId(internalId: number): boolean {
    const place = this.get('structure', keyOf('structure', { internalId }))?.place;
    return place !== undefined && (place.source === undefined || place.statesId === true);
  }

  /** Changes the remembered ids in the same way as `Edit.renumber` changes the stored ones. */
  renumber(moves: ReadonlyMap<number, number>): void {
    const moved = <T>(id: T): T | number => (typeof id === 'number' ? (moves.get(id) ?? id) : id);
    for (const path of this.addresses()) {
      const address = this.address(path);
      if (address) this.setAddress(path, { ...address, internalId: moved(address.internalId) });
    }
    for (const table of TABLES) {
      const entries = [...this.entries[table].keys()].map((key) => ({ key, was: this.get(table, key) }));
      for (const { key } of entries) this.forget(table, key);
      for (const { key, was } of entries) {
        if (!was) continue;
        const row = keyRow(table, key);
        const place = was.place && { ...was.place, parent: moved(was.place.parent) };
        const target: Fingerprints =
          table === 'redirects' ? { internalId: String(moved(Number(was.fields.internalId))) } : {};
        const entry = { ...was, fields: { ...was.fields, ...target }, place };
        this.set(table, keyOf(table, { ...row, internalId: moved(row.internalId ?? null) }), entry);
      }
    }
  }

  async save(db: Db): Promise<void> {
    if (this.dirty.size === 0) return;
    for (const parts of batches(this.dirty)) {
      await db.withTables<SeededTable>().deleteFrom('seeded').where('part', 'in', parts).execute();
    }
    await retireId(db, this.lastId);
    for (const table of TOPICS) {
      const entries = this.entries[table];
      const parts = new Map<string, string[]>();
      for (const key of entries.keys()) {
        const part = partOf(table, key);
        if (this.dirty.has(part)) parts.get(part)?.push(key) ?? parts.set(part, [key]);
      }
      for (const batch of batches(parts, 16)) {
        const lines = (keys: string[]): string => keys.map((key) => `${key}\t${entries.get(key)}`).join('\n');
        await insertRows(
          db,
          'seeded',
          batch.map(([part, keys]) => ({ part, entries: lines(keys) })),
        );
      }
    }
  }
}

function partOf(table: Topic, key: string): string {
  let sum = 0;
  for (let index = 0; index < key.length; index++) sum = (sum * 31 + key.charCodeAt(index)) % 65_521;
  return `${table} ${sum % PARTS}`;
}

function keyRow(table: TableName, key: string): Row {
  const values: Value[] = JSON.parse(key);
  return Object.fromEntries(KEYS[table].map((column, index) => [column, values[index] ?? null]));
}
