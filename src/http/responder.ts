import type { FastifyReply, FastifyRequest } from 'fastify';
import { andThen, type MaybePromise } from '../content/maybe-promise.js';
import type { Snapshot } from '../content/snapshot.js';
import { codeOf } from '../errors.js';
import { answer } from '../lookup/answer.js';
import { publicFile } from '../site/hidden-pages.js';
import type { Site } from '../site/site.js';
import { type Rendered, ResponseCache } from './caching/response-cache.js';
import { documentAt } from './documents/documents.js';
import { sendPublicFile } from './documents/public-files.js';
import { FinishedPage } from './replies/finished-page.js';
import { send, sendFailure, sendStatus } from './replies/replies.js';
import { MAX_PATH_CHARACTERS, type RequestTarget, requestTarget } from './requests/request-target.js';
import { type AnyRequest, acceptedLanguages, RequestView } from './requests/request-view.js';

/** Answers every path of a site that is no route of its own: with a file, a document, or what a lookup gives. */
export class Responder {
  /** By Node's request: a lookup that was done before Fastify saw it. */
  readonly lookedUp = new WeakMap<object, MaybePromise<Rendered>>();
  private readonly cache: ResponseCache | undefined;

  constructor(readonly site: Site) {
    const { cache } = site.config;
    this.cache = cache ? new ResponseCache(cache.maxBytes) : undefined;
  }

  /** `depth` is how many segments of the URL come before the site's paths. */
  async respond(request: FastifyRequest, reply: FastifyReply, depth: number): Promise<FastifyReply> {
    const target = requestTarget(request.url, depth);
    if (target === 414)
      return sendStatus(reply, target, `A path must be shorter than ${MAX_PATH_CHARACTERS} characters.`);
    if (target === 400) return sendStatus(reply, target, 'A path must be UTF-8, without a NUL.');
    try {
      return await this.route(request, reply, target);
    } catch (error) {
      return sendFailure(this.site, reply, error);
    }
  }

  /** What is at a path, from the cache if possible. Then it is not a promise, unless the database is due a check. */
  lookUp(request: AnyRequest, target: RequestTarget): MaybePromise<Rendered> {
    return andThen(this.site.snapshot(), (snapshot) => this.lookUpIn(snapshot, request, target));
  }

  private async route(request: FastifyRequest, reply: FastifyReply, target: RequestTarget): Promise<FastifyReply> {
    const { site } = this;
    const { path, query } = target;
    const reads = isReading(request);
    const document = documentAt(site, path);
    if (document && !publicFile(site.folder, path)) {
      if (!reads) return onlyReads(reply);
      if (await document(site, request, reply.header('x-content-type-options', 'nosniff'), path)) return reply;
    }

    const rendered = await (this.lookedUp.get(request.raw) ?? this.lookUp(request, target));
    if (rendered instanceof FinishedPage) return send(reply, await rendered.reply(request.headers, reads));
    switch (rendered.kind) {
      case 'redirect': {
        const location = printable(rendered.location + (rendered.keepQuery ? query : ''));
        // A page may get its old URL back, so not even a 301 is kept without asking.
        const headers = Object.entries({ 'cache-control': 'no-cache', ...rendered.headers, location }).flat();
        return send(reply, { status: rendered.status, headers });
      }
      case 'file':
        return reads ? sendPublicFile(site, request, reply, path) : onlyReads(reply);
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
    // Asking the disk about every page would cost a tenth of its time, so only a file with a dot goes before a page.
    const hasDot = path.includes('.');
    if (hasDot && publicFile(site.folder, path)) return { kind: 'file' };
    if (site.content.outage) throw site.content.outage;
    const visit = {
      site,
      snapshot,
      settings: site.locations.settingsFor(path),
      request: new RequestView(request, path),
    };
    const result = await answer(visit, path, () => acceptedLanguages(request.headers));
    const isPage = result.kind === 'output' && result.status !== 404;
    if (!isPage && !hasDot && publicFile(site.folder, path)) return { kind: 'file' };
    return result.kind === 'output' ? new FinishedPage(result) : result;
  }
}

function isReading({ method }: AnyRequest): boolean {
  return method === 'GET' || method === 'HEAD';
}

function onlyReads(reply: FastifyReply): FastifyReply {
  return sendStatus(reply.header('allow', 'GET, HEAD'), 405);
}

function printable(location: string): string {
  return location.replace(/[^!-~]+/g, (text) => encodeURIComponent(text.toWellFormed()));
}
