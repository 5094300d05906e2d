import path from 'node:path';
import { Readable } from 'node:stream';
import { CHUNK_BYTES } from '../../content/media/chunks.js';
import type { ServedFile } from '../../content/media/media-library.js';
import { isCurrent } from '../replies/etag.js';
import { offerCaching, sendStatus } from '../replies/replies.js';
import type { Document } from './document.js';
import { type ByteRange, readRange } from './upload-range.js';

/** An SVG file that is opened on its own may run no script, load nothing, and use nothing of the site's origin. */
const SVG_POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:; font-src data:; sandbox";

/**
 * Sends a file of the library, or a copy of an image. Its name is made from its bytes, so it can be cached for good.
 * It is sent chunk by chunk, so a slow visitor of a large file holds little memory.
 */
export const uploadDocument: Document = async ({ site, bodies, request, reply, path: asked }) => {
  const file = await site.media.find((await site.reachable()).queries, asked);
  if (!file) return false;
  const etag = `"${path.posix.basename(asked)}"`;
  const cacheForGood = (): unknown => offerCaching(reply.header('etag', etag), 'public, max-age=31536000, immutable');
  if (isCurrent(request.headers['if-none-match'], etag)) {
    cacheForGood();
    await reply.code(304).send();
    return true;
  }

  const { size, chunk } = await file.open();
  const range = (request.headers['if-range'] ?? etag) === etag ? readRange(request.headers.range, size) : undefined;
  if (range === 'unsatisfiable') {
    await sendStatus(reply.header('content-range', `bytes */${size}`), 416);
    return true;
  }
  const { start, end } = range ?? { start: 0, end: size };
  // The size is part of the key because nodes with different releases of sharp may each have made the copy.
  const cached = (position: number): Promise<Buffer> =>
    bodies.get(`${asked} ${size} ${position}`, () => chunk(position));
  // A failure to read the first chunk can still be answered with a status.
  if (request.method !== 'HEAD') await cached(Math.floor(start / CHUNK_BYTES));

  cacheForGood();
  reply.headers({ ...describe(file), 'accept-ranges': 'bytes', 'content-length': end - start });
  if (range) reply.code(206).header('content-range', `bytes ${start}-${end - 1}/${size}`);
  const body = request.method === 'HEAD' ? [] : slices({ start, end }, cached);
  await reply.send(Readable.from(body, { objectMode: false }));
  return true;
};

async function* slices(
  { start, end }: ByteRange,
  chunk: (position: number) => Promise<Buffer>,
): AsyncGenerator<Buffer> {
  for (let offset = start - (start % CHUNK_BYTES); offset < end; offset += CHUNK_BYTES) {
    yield (await chunk(offset / CHUNK_BYTES)).subarray(Math.max(0, start - offset), end - offset);
  }
}

function describe({ kind, filename }: ServedFile): Record<string, string> {
  const headers: Record<string, string> = { 'content-type': kind.type };
  if (kind.group === 'svg') headers['content-security-policy'] = SVG_POLICY;
  if (filename) {
    const ascii = filename.replace(/[^ -~]|["\\%]/gu, '_');
    const encoded = encodeURIComponent(filename).replace(/['()*]/g, (mark) => `%${mark.charCodeAt(0).toString(16)}`);
    const how = kind.group === 'document' ? 'attachment' : 'inline';
    headers['content-disposition'] = `${how}; filename="${ascii}"; filename*=UTF-8''${encoded}`;
  }
  return headers;
}
