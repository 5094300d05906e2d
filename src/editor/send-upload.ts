import type { FastifyReply, FastifyRequest } from 'fastify';
import { readUpload, UPLOAD_PATH, uploadType } from '../content/uploads.js';
import { isCurrent } from '../http/etag.js';
import { send, sendFailure } from '../http/replies.js';
import { requestTarget } from '../http/request-target.js';
import type { Responder } from '../http/responder.js';

/** Answers with an uploaded image, or else as for any other path: `public/uploads/` may have the file. */
export async function sendUpload(
  responder: Responder,
  request: FastifyRequest,
  reply: FastifyReply,
  depth: number,
): Promise<FastifyReply> {
  const { site } = responder;
  const target = requestTarget(request.url, depth);
  const reads = request.method === 'GET' || request.method === 'HEAD';
  const name = reads && typeof target === 'object' ? UPLOAD_PATH.exec(target.path)?.[1] : undefined;
  try {
    const body = name && (await readUpload((await site.reachable()).queries, name));
    if (!body) return await responder.respond(request, reply, depth);
    const validators = { etag: `"${name}"`, 'cache-control': 'public, max-age=31536000, immutable' };
    if (isCurrent(request.headers['if-none-match'], validators.etag)) {
      return send(reply, { status: 304, headers: Object.entries(validators).flat() });
    }
    const described = { 'content-type': uploadType(name), 'content-length': String(body.length) };
    return send(reply, {
      status: 200,
      headers: Object.entries({ ...validators, ...described, 'x-content-type-options': 'nosniff' }).flat(),
      body,
    });
  } catch (error) {
    return sendFailure(site, reply, error);
  }
}
