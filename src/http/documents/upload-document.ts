import { hasUpload, readUpload, UPLOAD_PATH, uploadType } from '../../content/uploads.js';
import { isCurrent } from '../replies/etag.js';
import { send } from '../replies/replies.js';
import type { Document } from './document.js';

/** Sends an image from the editor. Its name is made from its bytes, so it can be cached for good. */
export const uploadDocument: Document = async ({ site, bodies, request, reply, path }) => {
  const name = UPLOAD_PATH.exec(path)?.[1];
  const { queries } = await site.reachable();
  if (!name || !(await hasUpload(queries, name))) return false;
  const validators = { etag: `"${name}"`, 'cache-control': 'public, max-age=31536000, immutable' };
  if (isCurrent(request.headers['if-none-match'], validators.etag)) {
    send(reply, { status: 304, headers: Object.entries(validators).flat() });
    return true;
  }
  const body = await bodies.get(path, async () => {
    const bytes = await readUpload(queries, name);
    if (!bytes) throw new Error(`The image ${name} was deleted while it was being read.`);
    return bytes;
  });
  const described = { 'content-type': uploadType(name), 'content-length': String(body.length) };
  send(reply, { status: 200, headers: Object.entries({ ...validators, ...described }).flat(), body });
  return true;
};
