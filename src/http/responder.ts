import type { FastifyReply, FastifyRequest } from 'fastify';
import type { Snapshot } from '../content/snapshot.js';
import { codeOf } from '../errors.js';
import { answer } from '../lookup/answer.js';
import { publicFile } from '../lookup/hidden-pages.js';
import type { Site } from '../lookup/site.js';
import { documentAt } from './documents.js';
import { FinishedPage } from './finished-page.js';
import { sendPublicFile } from './public-files.js';
import { send, sendFailure, sendStatus } from './replies.js';
import { type RequestTarget, requestTarget } from './request-target.js';
import { acceptedLanguages, RequestView } from './request-view.js';
import { type Rendered, ResponseCache } from './response-cache.js';

/** Answers every path of a site that is no route of its own: the cache, a file, a document, then a lookup. */
export class Responder {
  readonly cache: ResponseCache | undefined;

  constructor(readonly site: Site) {
    const { cache } = site.config;
    this.cache = cache ? new ResponseCache(cache.maxBytes) : undefined;
  }

  /** `depth` is how many segments of the URL come before the site's paths. */
  async respond(request: FastifyRequest, reply: FastifyReply, depth: number): Promise<FastifyReply> {
    const target = requestTarget(request.url, depth);
    if (typeof target === 'number') return sendStatus(reply, target);
    try {
      return await this.route(request, reply, target);
    } catch (error) {
      return sendFailure(this.site, reply, error);
    }
  }

  private async route(request: FastifyRequest, reply: FastifyReply, target: RequestTarget): Promise<FastifyReply> {
    const { site } = this;
    const { path, query } = target;
    const reads = request.method === 'GET' || request.method === 'HEAD';
    const snapshot = await site.snapshot();
    let rendered: Rendered | undefined = reads ? this.cache?.get(snapshot, path, query !== '') : undefined;

    if (!rendered) {
      const [file, document] = [publicFile(site.folder, path), documentAt(site, path)];
      if ((file || document) && !reads) return sendStatus(reply.header('allow', 'GET, HEAD'), 405);
      if (file) return sendPublicFile(site, request, reply, path);
      if (document && (await document(site, request, reply.header('x-content-type-options', 'nosniff'), path)))
        return reply;
      rendered = await this.render(request, snapshot, target, reads);
    }

    if (rendered instanceof FinishedPage) return send(reply, await rendered.reply(request.headers, reads));
    switch (rendered.kind) {
      case 'redirect': {
        const location = printable(rendered.location + (rendered.keepQuery ? query : ''));
        // A page may get its old URL back, so not even a 301 is kept without asking.
        return send(reply, {
          status: rendered.status,
          headers: { 'cache-control': 'no-cache', ...rendered.headers, location },
        });
      }
      case 'wrong method':
        return sendStatus(reply.header('allow', rendered.allow), 405);
      case 'unhandled':
        reply.callNotFound();
        return reply;
    }
  }

  private async render(
    request: FastifyRequest,
    snapshot: Snapshot,
    target: RequestTarget,
    reads: boolean,
  ): Promise<Rendered> {
    const { site, cache } = this;
    const { path, query } = target;
    const render = async (): Promise<Rendered> => {
      if (site.content.outage) throw site.content.outage;
      const visit = {
        site,
        snapshot,
        settings: site.locations.settingsFor(path),
        request: new RequestView(request, path),
      };
      const result = await answer(visit, path, () => acceptedLanguages(request.headers));
      return result.kind === 'output' ? new FinishedPage(result) : result;
    };
    if (!cache || !reads) return render();
    return cache.fill(snapshot, path, query !== '', render).catch((error) => {
      const page = codeOf(error) === 'DATABASE_UNAVAILABLE' ? cache.lastKnown(path, query !== '') : undefined;
      if (!page) throw error;
      return page;
    });
  }
}

function printable(location: string): string {
  return location.replace(/[^!-~]+/g, (text) => encodeURIComponent(text.toWellFormed()));
}
