import { Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { hasListedPage } from '../../content/reading/has-listed-page.js';
import { robotsTxt } from '../../sitemap/robots.js';
import { Sitemap } from '../../sitemap/sitemap.js';
import { chooseCoding, compressStream } from '../replies/content-coding.js';
import { etagOf, isCurrent } from '../replies/etag.js';
import { addVary, offerCaching } from '../replies/replies.js';
import type { Document } from './document.js';

export const robotsDocument: Document = async ({ site, reply }) => {
  // A crawler that gets a 503 here stops crawling, so the answer must not depend on the database being up.
  const hasSitemap = await site
    .reachable()
    .then((snapshot) => hasListedPage(snapshot, site.settings.status404))
    .catch(() => true);
  offerCaching(reply, 'no-cache');
  reply.type('text/plain; charset=utf-8').send(robotsTxt(site.urls, hasSitemap));
  return true;
};

/** A file of the sitemap is written once for each change and kept with gzip. Its other codings are made from that copy. */
export const sitemapDocument: Document = async ({ site, bodies, queues, request, reply, path }) => {
  const { urls, settings } = site;
  const snapshot = await site.reachable();
  const sitemap = await queues.sitemap.run(() => Sitemap.of({ snapshot, urls, settings }), request.socket);
  const file = sitemap.file(path);
  if (!file) return false;

  const coding = chooseCoding(request.headers['accept-encoding']);
  const etag = etagOf(file.digest, coding);
  const unchanged = isCurrent(request.headers['if-none-match'], etag);
  const body = async (): Promise<Buffer | Readable> => {
    if (request.method === 'HEAD') return Readable.from([]);
    const key = `sitemap ${snapshot.revision} ${file.digest}`;
    const gzipped = await bodies.get(key, () => compressStream(file.text(), 'gzip'));
    const unzip = (): Readable => createGunzip({ chunkSize: 2 ** 16 }).end(gzipped);
    if (coding === 'identity') return unzip();
    return coding === 'gzip' ? gzipped : bodies.get(`${key} br`, () => compressStream(unzip(), 'br'));
  };
  // The body comes before the headers, so that a failure is not sent with them.
  const content = unchanged ? undefined : await body();

  addVary(reply, 'Accept-Encoding').header('etag', etag);
  offerCaching(reply, 'no-cache');
  if (content && coding !== 'identity') reply.header('content-encoding', coding);
  if (content) reply.type('application/xml; charset=utf-8').send(content);
  else reply.code(304).send();
  return true;
};
