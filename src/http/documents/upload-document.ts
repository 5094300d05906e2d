import type { FastifyReply, FastifyRequest } from 'fastify';
import { readUpload, UPLOAD_PATH, uploadType } from '../../content/uploads.js';
import type { Site } from '../../site/site.js';
import { isCurrent } from '../replies/etag.js';
import { send } from '../replies/replies.js';

/** An image from the editor. Its name is made from its bytes, so it can be cached for good. */
export async function uploadDocument(
  site: Site,
  request: FastifyRequest,
  reply: FastifyReply,
  path: string,
): Promise<true | undefined> {
  const name = UPLOAD_PATH.exec(path)?.[1];
  const body = name && (await readUpload((await site.reachable()).queries, name));
  if (!body) return undefined;
  const validators = { etag: `"${name}"`, 'cache-control': 'public, max-age=31536000, immutable' };
  if (isCurrent(request.headers['if-none-match'], validators.etag)) {
    send(reply, { status: 304, headers: Object.entries(validators).flat() });
  } else {
    const described = { 'content-type': uploadType(name), 'content-length': String(body.length) };
    send(reply, { status: 200, headers: Object.entries({ ...validators, ...described }).flat(), body });
  }
  return true;
}
