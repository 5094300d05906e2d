import path from 'node:path';
import sendFile from '@fastify/send';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { encodePath } from '../../content/page-id.js';
import type { Site } from '../../site/site.js';
import { chooseCoding } from '../replies/content-coding.js';
import { addVary, offerCaching, sendStream } from '../replies/replies.js';

const COMPRESSIBLE = /^text\/|[/+](json|xml|javascript)\b/;

/** Sends a file that `publicFile` found, with ranges and validators. Browsers check it each time, as its name has no version. */
export async function sendPublicFile(
  site: Site,
  request: FastifyRequest,
  reply: FastifyReply,
  name: string,
): Promise<FastifyReply> {
  const root = path.join(site.folder, 'public');
  const { statusCode, headers, stream } = await sendFile(request.raw, `/${encodePath(name)}`, {
    root,
    dotfiles: 'allow',
    cacheControl: false,
  });
  reply.code(statusCode).headers(headers).header('x-content-type-options', 'nosniff');
  offerCaching(reply, 'no-cache');
  if (!COMPRESSIBLE.test(String(headers['Content-Type'] ?? 'text/'))) return reply.send(stream);
  addVary(reply, 'Accept-Encoding');
  return sendStream(reply, stream, statusCode === 200 ? chooseCoding(request.headers['accept-encoding']) : 'identity');
}
