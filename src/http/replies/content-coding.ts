import { buffer } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { promisify } from 'node:util';
import zlib from 'node:zlib';
import Negotiator from 'negotiator';

export type Coding = 'br' | 'gzip' | 'identity';

/** No real client sends a longer `Accept-Encoding`, and parsing one of 64 KB takes milliseconds. */
const MAX_HEADER_LENGTH = 200;

/** Quality 5 is about as quick as gzip and still smaller. The default of 11 takes a hundred times as long. */
const brotli = (size?: number): zlib.BrotliOptions => ({
  params: { [zlib.constants.BROTLI_PARAM_QUALITY]: 5, [zlib.constants.BROTLI_PARAM_SIZE_HINT]: size ?? 0 },
});

/** The best coding that an `Accept-Encoding` header allows. */
export function chooseCoding(header: string | string[] | undefined): Coding {
  if (!header || header.length > MAX_HEADER_LENGTH) return 'identity';
  // What every browser sends needs no parsing.
  if (header === 'gzip, deflate, br, zstd' || header === 'gzip, deflate, br') return 'br';
  if (header === 'gzip' || header === 'gzip, deflate') return 'gzip';
  const accepted = new Negotiator({ headers: { 'accept-encoding': header } });
  const best = accepted.encoding(['br', 'gzip', 'identity']);
  // Negotiator breaks a tie by the header's order, where gzip usually comes first.
  if (best === 'gzip' && !header.includes('q=') && accepted.encoding(['br'])) return 'br';
  return best === 'br' || best === 'gzip' ? best : 'identity';
}

/** The work is done on Node's thread pool, not on the event loop. */
export function compress(body: Buffer, coding: 'br' | 'gzip'): Promise<Buffer> {
  return coding === 'br' ? promisify(zlib.brotliCompress)(body, brotli(body.length)) : promisify(zlib.gzip)(body);
}

/** Compresses a large body piece by piece, so that only the result is ever in memory whole. */
export function compressStream(body: AsyncIterable<string | Buffer>, coding: 'br' | 'gzip'): Promise<Buffer> {
  return pipeline(body, coding === 'br' ? zlib.createBrotliCompress(brotli()) : zlib.createGzip(), buffer);
}
