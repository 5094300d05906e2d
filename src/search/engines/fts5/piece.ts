import Sqlite from 'better-sqlite3';
import { RECORD_IDS, SEGMENT_SPAN, type Segment } from './records.js';

/** The rest of a segment's span holds shortcuts to its leaves. */
const LEAF_SPAN = 2 ** 31;

/** A finished index of some rows, as FTS5 keeps it in its tables. Its segments are numbered from 1. */
export interface Piece {
  readonly segments: readonly Segment[];
  readonly averages: Uint8Array;
  /** The short blobs are in hex: a string costs far less than a buffer. */
  readonly tables: Readonly<Record<'data' | 'idx' | 'docsize', readonly (readonly unknown[])[]>>;
}

export interface PieceOrder {
  /** What follows the name in the table's `create virtual table`. */
  readonly definition: string;
  readonly firstRowid: number;
  /** FTS5 ends a segment when its words take this many bytes. */
  readonly memory: number;
}

/** Has FTS5 index these rows in a database of its own, which any thread can do. */
export function makePiece({ definition, firstRowid, memory }: PieceOrder, texts: Iterable<string[]>): Piece {
  const db = new Sqlite(':memory:');
  try {
    // Never merged, the nth segment has the number n, and holds the rows whose origin is n.
    db.exec(`create virtual table w ${definition};
      insert into w (w, rank) values ('hashsize', ${memory}), ('automerge', 0), ('crisismerge', 1999)`);
    const insert = db.prepare('insert into w (rowid, heading, marked, words) values (?, ?, ?, ?)');
    let rowid = firstRowid;
    db.transaction(() => {
      for (const columns of texts) insert.run(rowid++, columns);
    })();

    const all = (sql: string): unknown[][] => db.prepare<[], unknown[]>(sql).raw().all();
    const segments = db.prepare<[], Segment>(`select count(*) as rows,
        (select count(*) from w_data where id between origin * ${SEGMENT_SPAN} and origin * ${SEGMENT_SPAN} + ${LEAF_SPAN}) as leaves
      from w_docsize group by origin order by origin`);
    const averages = db.prepare<[], Buffer>(`select block from w_data where id = ${RECORD_IDS.averages}`).pluck();
    return {
      segments: segments.all(),
      averages: averages.get() ?? Buffer.of(),
      tables: {
        data: all(`select id, block from w_data where id > ${SEGMENT_SPAN}`),
        idx: all('select segid, hex(term), pgno from w_idx'),
        docsize: all('select id, hex(sz), origin from w_docsize'),
      },
    };
  } finally {
    db.close();
  }
}
