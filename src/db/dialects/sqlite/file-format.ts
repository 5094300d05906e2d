// This reads the headers that https://sqlite.org/fileformat2.html describes. It writes nothing.
import fs from 'node:fs';

const JOURNAL_MODE = { offset: 18, wal: 2 };
const LOG_HEADER = { size: 32, pageSize: 8, salt: 16 };
const FRAME_HEADER = { size: 24, pageNumber: 0, salt: 8 };

/** A page's bytes, and where in the database file they belong. */
interface Page {
  readonly offset: number;
  readonly bytes: Buffer;
}

/** Whether a database file is in write-ahead mode. One that `backup` wrote is not. */
export function usesLog(file: number): boolean {
  return readAt(file, JOURNAL_MODE.offset, 1)[0] === JOURNAL_MODE.wal;
}

/**
 * Pages of which a checkpoint, even one that was cut short, has put at least one in the file. A checkpoint takes some
 * first part of the log, and starts with the lowest page that has its last version in that part.
 */
export function firstPagesCheckpointed(logName: string): Page[] {
  const log = fs.openSync(logName, 'r');
  try {
    const header = readAt(log, 0, LOG_HEADER.size);
    if (header.length < LOG_HEADER.size) return [];
    const pageSize = Math.min(header.readUInt32BE(LOG_HEADER.pageSize), 2 ** 16);
    const pages: Page[] = [];
    let lowest = Number.POSITIVE_INFINITY;
    for (const [pageNumber, position] of lastVersions(log, pageSize, header.readBigUInt64BE(LOG_HEADER.salt))) {
      if (pageNumber > lowest) continue;
      lowest = pageNumber;
      pages.push({ offset: (pageNumber - 1) * pageSize, bytes: readAt(log, position, pageSize) });
    }
    return pages;
  } finally {
    fs.closeSync(log);
  }
}

/** Where in the log each page has its last version, in the log's order. */
function lastVersions(log: number, pageSize: number, salt: bigint): Map<number, number> {
  const positions = new Map<number, number>();
  for (let position = LOG_HEADER.size; ; position += FRAME_HEADER.size + pageSize) {
    const frame = readAt(log, position, FRAME_HEADER.size);
    // A frame with another salt is left over from before the log was last started anew.
    if (frame.length < FRAME_HEADER.size || frame.readBigUInt64BE(FRAME_HEADER.salt) !== salt) return positions;
    const pageNumber = frame.readUInt32BE(FRAME_HEADER.pageNumber);
    positions.delete(pageNumber);
    positions.set(pageNumber, position + FRAME_HEADER.size);
  }
}

export function readAt(descriptor: number, position: number, length: number): Buffer {
  const bytes = Buffer.alloc(length);
  return bytes.subarray(0, fs.readSync(descriptor, bytes, 0, length, position));
}
