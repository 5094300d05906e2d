import { createServer as createHttpServer } from 'node:http';
import Fastify, { type FastifyInstance, type FastifyServerOptions } from 'fastify';
import { codeOf } from '../errors.js';
import { refuseTarget, reportFailure, sendStatus } from '../http/replies/replies.js';
import { METHODS } from '../http/requests/methods.js';
import { MAX_HEAD_BYTES, requestTarget } from '../http/requests/request-target.js';
import { Responder } from '../http/responder.js';
import type { Site } from '../site/site.js';
import { closeWhenIdle } from './close-when-idle.js';
import { FastPath } from './fast-path.js';
import { refuseUnparsed } from './refuse-unparsed.js';
import { siteRoutes } from './site-routes.js';

/** These URLs are still answered at the root of the host when the site lives under a path. */
const AT_THE_ROOT = /^\/(healthz|robots\.txt)?(\?|$)/;

/** The app that `pagelookup serve` runs, not yet listening. */
export async function createServer(
  site: Site,
  logger: FastifyServerOptions['logger'] = false,
): Promise<FastifyInstance> {
  const responder = new Responder(site);
  const { base } = site.urls;

  const app = Fastify({
    logger,
    trustProxy: site.config.trustProxy,
    logController: new Fastify.LogController({ disableRequestLogging: true }),
    // A request that arrives on an open connection during shutdown is answered like any other.
    return503OnClosing: false,
    clientErrorHandler: refuseUnparsed,
    frameworkErrors: (_error, request, reply) => {
      const target = requestTarget(request.url, 0);
      return typeof target === 'number' ? refuseTarget(reply, target) : sendStatus(reply, 400);
    },
    serverFactory: (handle) =>
      // The header limit fits the longest path when it is percent-encoded. We keep an idle connection longer than a
      // proxy's usual 60 seconds, so that the proxy never sends a request on one that we are closing.
      createHttpServer(
        { maxHeaderSize: MAX_HEAD_BYTES, keepAliveTimeout: 72_000 },
        new FastPath(responder, handle).listener,
      ),
  });
  const startClosing = closeWhenIdle(app.server);
  app.addHook('preClose', async () => startClosing());
  parseJsonInTurn(app, responder);
  app.setErrorHandler((error, request, reply) => {
    if (codeOf(error) === 'FST_ERR_CTP_BODY_TOO_LARGE') {
      return sendStatus(
        reply,
        413,
        `The body of this request may have at most ${request.routeOptions.bodyLimit / 1024} KB.`,
      );
    }
    const status = Number(Object(error).statusCode);
    return sendStatus(reply, status >= 400 && status < 500 ? status : reportFailure(reply, error));
  });
  app.setNotFoundHandler((request, reply) => {
    if (!METHODS.includes(request.method)) return sendStatus(reply.header('allow', 'GET, HEAD'), 405);
    return base && AT_THE_ROOT.test(request.url) ? responder.respond(request, reply, 0) : sendStatus(reply, 404);
  });
  await app.register(siteRoutes, { responder, standalone: true, prefix: decodeURI(base) });
  return app;
}

/** Puts Fastify's own JSON parser behind a queue, because many large bodies at once would hold up the event loop. */
function parseJsonInTurn(app: FastifyInstance, { site, queues }: Responder): void {
  const parse = app.getDefaultJsonParser('error', 'error');
  app.addContentTypeParser<string>('application/json', { parseAs: 'string' }, (request, body, done) => {
    // Only a page's handler can read a body.
    if (site.handlers.size === 0) done(null);
    else queues.parsing.run(() => parse(request, body, done), request.socket).catch(done);
  });
}
