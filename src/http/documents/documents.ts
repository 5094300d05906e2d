import { Readable } from 'node:stream';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { UPLOAD_PATH } from '../../content/uploads.js';
import { SITEMAP_PATH } from '../../site/hidden-pages.js';
import type { Site } from '../../site/site.js';
import { robotsTxt } from '../../sitemap/robots.js';
import { Sitemap } from '../../sitemap/sitemap.js';
import { chooseCoding } from '../replies/content-coding.js';
import { etagOf, isCurrent } from '../replies/etag.js';
import { addVary, offerCaching, sendStream } from '../replies/replies.js';
import { uploadDocument } from './upload-document.js';

/** Answers a request. Nothing means that this site has no such document, and the path is looked up as a page. */
type Document = (site: Site, request: FastifyRequest, reply: FastifyReply, path: string) => Promise<true | undefined>;

/** What we serve beside pages. They are no routes of their own, so a host app's route of the same name wins. */
export function documentAt({ config }: Site, path: string): Document | undefined {
  if (path === 'healthz') return health;
  if (path === 'robots.txt') return robots;
  if (path === 'search' && config.search) return search;
  if (UPLOAD_PATH.test(path)) return uploadDocument;
  return SITEMAP_PATH.test(path) ? sitemap : undefined;
}

const health: Document = async (site, _request, reply) => {
  await site.snapshot();
  reply.header('cache-control', 'no-store');
  if (site.content.outage) reply.code(503).header('retry-after', '2').send({ status: 'unavailable', database: 'away' });
  else reply.send({ status: 'ok', database: 'ok' });
  return true;
};

const robots: Document = async (site, _request, reply) => {
  offerCaching(reply, 'no-cache');
  reply.type('text/plain; charset=utf-8').send(robotsTxt(site.urls));
  return true;
};

const search: Document = async (...args) => (await import('./search-document.js')).searchDocument(...args);

const sitemap: Document = async (site, request, reply, path) => {
  const { urls, settings } = site;
  const file = (await Sitemap.of({ snapshot: await site.reachable(), urls, settings })).file(path);
  if (!file) return undefined;
  const coding = chooseCoding(request.headers['accept-encoding']);
  const etag = etagOf(file.digest, coding);
  addVary(reply, 'Accept-Encoding').header('etag', etag);
  offerCaching(reply, 'no-cache');
  if (isCurrent(request.headers['if-none-match'], etag)) reply.code(304).send();
  else {
    const text = request.method === 'HEAD' ? [] : file.text();
    sendStream(reply.type('application/xml; charset=utf-8'), Readable.from(text, { objectMode: false }), coding);
  }
  return true;
};
