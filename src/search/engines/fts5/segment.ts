import Sqlite from 'better-sqlite3';
import { RECORD_IDS, SEGMENT_SPAN, type SegmentOutline } from './records.js';

/** A finished part of an FTS5 index, as rows of the tables in which FTS5 keeps it. */
export interface Segment extends SegmentOutline {
  readonly tables: Readonly<Record<'data' | 'idx' | 'docsize', readonly (readonly unknown[])[]>>;
  readonly averages: Uint8Array;
}

export interface SegmentOrder {
  /** What follows the name in the table's `create virtual table`. */
  readonly definition: string;
  readonly number: number;
  readonly firstRowid: number;
}

/** Has FTS5 index these rows in a database of its own, which any thread can do. */
export function makeSegment({ definition, number, firstRowid }: SegmentOrder, texts: Iterable<string[]>): Segment {
  const db = new Sqlite(':memory:');
  try {
    // With room for all words, the commit writes them as one segment, whose number is 1.
    db.exec(`create virtual table w ${definition}; insert into w (w, rank) values ('hashsize', ${2 ** 30})`);
    const insert = db.prepare('insert into w (rowid, heading, marked, words) values (?, ?, ?, ?)');
    let rows = 0;
    db.transaction(() => {
      for (const columns of texts) insert.run(firstRowid + rows++, columns);
    })();

    const all = (sql: string): unknown[][] => db.prepare<[], unknown[]>(sql).raw().all();
    const one = <T>(sql: string): T | undefined => db.prepare<[], T>(sql).pluck().get();
    return {
      number,
      rows,
      // The higher ids of its span are not leaves, but shortcuts to them.
      leaves:
        one<number>(`select count(*) from w_data where id between ${SEGMENT_SPAN} and ${SEGMENT_SPAN + 2 ** 31}`) ?? 0,
      averages: one<Buffer>(`select block from w_data where id = ${RECORD_IDS.averages}`) ?? Buffer.of(),
      tables: {
        data: all(`select id + ${(number - 1) * SEGMENT_SPAN}, block from w_data where id > ${SEGMENT_SPAN}`),
        idx: all(`select ${number}, term, pgno from w_idx`),
        docsize: all(`select id, sz, ${number} from w_docsize`),
      },
    };
  } finally {
    db.close();
  }
}
