import { createHash } from 'node:crypto';
import fs from 'node:fs';
import type { IncomingHttpHeaders } from 'node:http';
import path from 'node:path';
import sendFile from '@fastify/send';
import type { FastifyReply } from 'fastify';
import { chooseCoding, compressStream } from '../replies/content-coding.js';
import { etagOf, isCurrent } from '../replies/etag.js';
import { addVary, offerCaching } from '../replies/replies.js';
import type { DocumentRequest } from './document.js';

const COMPRESSIBLE = /^text\/|[/+](json|xml|javascript)\b/;
/** A larger file is never read ahead of sending it, neither to hash it nor to compress it. */
const MAX_READ_BYTES = 16 * 1024 * 1024;

/**
 * Sends a file that `publicFile` found. Browsers check it each time, as its name has no version. It has an ETag but
 * no `Last-Modified`, because builds and copies often give a changed file the time of the old one.
 */
export async function sendPublicFile({ bodies, request, reply }: DocumentRequest, file: string): Promise<FastifyReply> {
  const { size, ino, mtimeMs, ctimeMs } = fs.statSync(file);
  // The system moves ctime at every write, and no program can set it back.
  const version = `${file} ${size} ${ino} ${mtimeMs} ${ctimeMs}`;
  const isSmall = size <= MAX_READ_BYTES;
  const digest = await bodies.get(version, () => digestOf(isSmall ? fs.createReadStream(file) : [version]));

  const type = sendFile.mime.getType(file) ?? '';
  const compressible = isSmall && COMPRESSIBLE.test(type);
  const coding = compressible && !request.headers.range ? chooseCoding(request.headers['accept-encoding']) : 'identity';
  const etag = etagOf(digest.toString('base64url'), coding);
  if (compressible) addVary(reply, 'Accept-Encoding');
  offerCaching(reply.headers({ etag, 'x-content-type-options': 'nosniff' }), 'no-cache');
  if (isCurrent(request.headers['if-none-match'], etag)) return reply.code(304).send();

  dropMetConditions(request.headers, etag);
  const options = { root: path.dirname(file), cacheControl: false, etag: false, lastModified: false };
  const sent = await sendFile(request.raw, `/${encodeURIComponent(path.basename(file))}`, options);
  if (coding === 'identity' || sent.statusCode !== 200) {
    return reply.code(sent.statusCode).headers(sent.headers).send(sent.stream);
  }
  sent.stream.destroy();
  const body = await bodies.get(`${version} ${coding}`, () => compressStream(fs.createReadStream(file), coding));
  return reply.headers(sent.headers).headers({ 'content-encoding': coding, 'content-length': body.length }).send(body);
}

async function digestOf(chunks: AsyncIterable<Buffer> | Iterable<string>): Promise<Buffer> {
  const hash = createHash('sha1');
  for await (const chunk of chunks) hash.update(chunk);
  return hash.digest();
}

/** @fastify/send does not know our ETag, so it would take every condition that is left as failed. */
function dropMetConditions(headers: IncomingHttpHeaders, etag: string): void {
  if (headers['if-range'] === etag) delete headers['if-range'];
  if (isCurrent(headers['if-match'], etag)) delete headers['if-match'];
  // HTTP says to ignore this one for a resource that has no date.
  delete headers['if-unmodified-since'];
}
