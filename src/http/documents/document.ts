import type { FastifyReply, FastifyRequest } from 'fastify';
import type { Site } from '../../site/site.js';
import type { BodyCache } from '../caching/body-cache.js';
import type { Queues } from '../requests/queues.js';

/** What all requests to one site share. */
export interface ServedSite {
  readonly site: Site;
  readonly bodies: BodyCache;
  readonly queues: Queues;
}

export interface DocumentRequest extends ServedSite {
  readonly request: FastifyRequest;
  readonly reply: FastifyReply;
  /** The decoded path within the site. */
  readonly path: string;
}

/** Answers a GET or HEAD for a route, and says whether it did. If not, the path is looked up as a page. */
export type Document = (asked: DocumentRequest) => Promise<boolean>;
