import { CompiledQuery, sql } from 'kysely';
import { batches } from '../../../content/writing/keys.js';
import type { Queries } from '../../../db/queries.js';
import type { Db } from '../../../db/tables.js';
import type { Piece } from './piece.js';
import { RECORD_IDS, SEGMENT_SPAN, type Segment, structureRecord, sumOfAverages } from './records.js';

const [WORDS, DATA] = [sql.table('search_words'), sql.table('search_words_data')];
const ROWS_PER_STATEMENT = 100;

/** For a `PieceOrder`. */
export async function definitionOfWords({ db, schema }: Queries): Promise<string> {
  const { rows } = await sql<{ definition: string }>`select substr(sql, instr(lower(sql), 'using fts5')) as definition
    from sqlite_schema where name = ${`${schema.prefix}search_words`} collate nocase`.execute(db);
  return rows[0]?.definition ?? '';
}

/** Replaces all that `search_words` holds. */
export async function loadPieces({ db }: Queries, pieces: AsyncIterable<Piece>): Promise<void> {
  await sql`insert into ${WORDS} (${WORDS}) values ('delete-all')`.execute(db);
  const loaded: Segment[] = [];
  const counts: Uint8Array[] = [];
  for await (const { segments, averages, tables } of pieces) {
    // Its segments are renumbered to follow those before.
    await insert(db, 'search_words_data', `(? + ${loaded.length * SEGMENT_SPAN}, ?)`, tables.data);
    await insert(db, 'search_words_idx', `(? + ${loaded.length}, unhex(?), ?)`, tables.idx);
    await insert(db, 'search_words_docsize', `(?, unhex(?), ? + ${loaded.length})`, tables.docsize);
    loaded.push(...segments);
    // A copy, which keeps no larger buffer alive.
    counts.push(Buffer.from(averages));
  }

  const { rows } = await sql<{ cookie: string }>`select hex(substr(block, 1, 4)) as cookie
    from ${DATA} where id = ${RECORD_IDS.structure}`.execute(db);
  const structure = structureRecord(Buffer.from(rows[0]?.cookie ?? '', 'hex'), loaded);
  await sql`replace into ${DATA}
    values (${RECORD_IDS.averages}, ${sumOfAverages(counts)}), (${RECORD_IDS.structure}, ${structure})`.execute(db);
  await forgetRecords(db);
}

/** FTS5 reads its records anew when another connection has written, and when a write of its own is rolled back. */
async function forgetRecords(db: Db): Promise<void> {
  const idleWrite = sql`insert into ${WORDS} (${WORDS}, rank) values ('merge', 0)`;
  for (const step of [sql`savepoint s`, idleWrite, sql`rollback to s`, sql`release s`]) await step.execute(db);
}

async function insert(db: Db, table: string, slots: string, rows: readonly (readonly unknown[])[]): Promise<void> {
  const into = sql`insert into ${sql.table(table)}`.compile(db).sql;
  for (const batch of batches(rows, ROWS_PER_STATEMENT)) {
    await db.executeQuery(CompiledQuery.raw(`${into} values ${batch.map(() => slots)}`, batch.flat()));
  }
}
