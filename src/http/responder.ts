import type { FastifyReply, FastifyRequest } from 'fastify';
import { andThen, type MaybePromise } from '../content/maybe-promise.js';
import { Reader } from '../content/reader.js';
import type { Snapshot } from '../content/snapshot.js';
import { codeOf } from '../errors.js';
import { answer } from '../lookup/answer.js';
import { fileBeforePage, publicFile } from '../site/public-files.js';
import { RouteTable } from '../site/routes.js';
import type { Site } from '../site/site.js';
import { BodyCache } from './caching/body-cache.js';
import { type Rendered, ResponseCache } from './caching/response-cache.js';
import type { ServedSite } from './documents/document.js';
import { DOCUMENTS } from './documents/documents.js';
import { sendPublicFile } from './documents/send-public-file.js';
import { FinishedPage } from './replies/finished-page.js';
import { refuseTarget, send, sendFailure, sendStatus } from './replies/replies.js';
import { Queues } from './requests/queues.js';
import { type RequestTarget, requestTarget } from './requests/request-target.js';
import { type AnyRequest, acceptedLanguages, RequestView } from './requests/request-view.js';

/**
 * Answers the paths of a site that have no Fastify route of their own: with a file, a document, or what a lookup gives.
 */
export class Responder implements ServedSite {
  readonly routes: RouteTable;
  readonly bodies = new BodyCache();
  readonly queues = new Queues();
  /** The lookups that the fast path did before it handed their requests on to Fastify. */
  readonly lookedUp = new WeakMap<object, MaybePromise<Rendered>>();
  private readonly cache: ResponseCache | undefined;

  constructor(readonly site: Site) {
    const { cache } = site.config;
    this.routes = new RouteTable(site.config);
    this.cache = cache ? new ResponseCache(cache.maxBytes) : undefined;
  }

  /** `depth` is how many segments of the URL come before the site's paths. */
  async respond(request: FastifyRequest, reply: FastifyReply, depth: number): Promise<FastifyReply> {
    const target = requestTarget(request.url, depth);
    if (typeof target === 'number') return refuseTarget(reply, target);
    try {
      return await this.route(request, reply, target);
    } catch (error) {
      return sendFailure(this.site, reply, error);
    }
  }

  /**
   * Finds what is at a path. A cached page comes without a promise, unless it is time to ask the database about
   * changes.
   */
  lookUp(request: AnyRequest, target: RequestTarget): MaybePromise<Rendered> {
    return andThen(this.site.snapshot(), (snapshot) => this.lookUpIn(snapshot, request, target));
  }

  private async route(request: FastifyRequest, reply: FastifyReply, target: RequestTarget): Promise<FastifyReply> {
    const { site, bodies, queues } = this;
    const { path, query } = target;
    const asked = { site, bodies, queues, request, reply, path };
    const reads = isReading(request);
    const route = this.routes.at(path);
    const document = route && DOCUMENTS[route.name];
    if (document && !publicFile(site.folder, path)) {
      if (!reads) return refuseMethod(reply);
      reply.header('x-content-type-options', 'nosniff');
      if (await document(asked)) return reply;
    }

    const rendered = await (this.lookedUp.get(request.raw) ?? this.lookUp(request, target));
    if (rendered instanceof FinishedPage) return send(reply, await rendered.reply(request.headers, reads));
    switch (rendered.kind) {
      case 'redirect': {
        const location = printable(rendered.location + (rendered.keepQuery ? query : ''));
        // A page may get its old URL back, so a browser must ask again even after a 301.
        const headers = Object.entries({ 'cache-control': 'no-cache', ...rendered.headers, location }).flat();
        return send(reply, { status: rendered.status, headers });
      }
      case 'file':
        return reads ? sendPublicFile(asked, rendered.file) : refuseMethod(reply);
      case 'wrong method':
        return sendStatus(reply.header('allow', rendered.allow), 405);
      case 'unhandled':
        reply.callNotFound();
        return reply;
    }
  }

  private lookUpIn(snapshot: Snapshot, request: AnyRequest, { path, query }: RequestTarget): MaybePromise<Rendered> {
    const { cache } = this;
    if (!cache || !isReading(request)) return this.render(snapshot, request, path);
    const hasQuery = query !== '';
    return (
      cache.get(snapshot, path, hasQuery) ??
      cache
        .fill(snapshot, path, hasQuery, () => this.render(snapshot, request, path))
        .catch((error) => {
          const page = codeOf(error) === 'DATABASE_UNAVAILABLE' ? cache.lastKnown(path, hasQuery) : undefined;
          if (!page) throw error;
          return page;
        })
    );
  }

  private async render(snapshot: Snapshot, request: AnyRequest, path: string): Promise<Rendered> {
    const { site } = this;
    const file = fileBeforePage(site.folder, path);
    if (file) return { kind: 'file', file };
    if (site.content.outage) throw site.content.outage;
    const visit = {
      site,
      reader: new Reader(snapshot),
      settings: site.locations.settingsFor(path),
      request: new RequestView(request, path),
    };
    const result = await answer(visit, path, () => acceptedLanguages(request.headers));
    const isPage = result.kind === 'output' && result.status !== 404;
    const fallbackFile = isPage ? undefined : publicFile(site.folder, path);
    if (fallbackFile) return { kind: 'file', file: fallbackFile };
    return result.kind === 'output' ? new FinishedPage(result) : result;
  }
}

function isReading({ method }: AnyRequest): boolean {
  return method === 'GET' || method === 'HEAD';
}

function refuseMethod(reply: FastifyReply): FastifyReply {
  return sendStatus(reply.header('allow', 'GET, HEAD'), 405);
}

/** Percent-encodes the characters that a header cannot carry. */
function printable(location: string): string {
  return location.replace(/[^!-~]+/g, (text) => encodeURIComponent(text.toWellFormed()));
}
