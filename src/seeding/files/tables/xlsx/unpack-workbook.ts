import { Unzip, UnzipInflate } from 'fflate';
import { checkSize } from '../../../limits.js';

/** A piece of this size unpacks to at most 17 MB, so the limit is never passed by much. */
const PIECE_BYTES = 16_384;

/**
 * Unpacks the XML files of an .xlsx file, by path. It counts the actual bytes, because a zip bomb can misstate sizes.
 */
export function unpackWorkbook(bytes: Buffer, file: string): Map<string, Buffer> {
  const parts = new Map<string, Buffer>();
  let total = 0;
  const unzip = new Unzip((entry) => {
    if (!/\.(xml|rels)$/.test(entry.name)) return;
    const pieces: Uint8Array[] = [];
    entry.ondata = (error, piece, isLast) => {
      if (error) throw error;
      total += piece.length;
      pieces.push(piece);
      if (isLast) parts.set(entry.name, Buffer.concat(pieces));
    };
    entry.start();
  });
  unzip.register(UnzipInflate);
  for (let at = 0; at < bytes.length; at += PIECE_BYTES) {
    unzip.push(bytes.subarray(at, at + PIECE_BYTES), at + PIECE_BYTES >= bytes.length);
    checkSize('unpacked', total, { file });
  }
  return parts;
}
