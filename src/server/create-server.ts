import { createServer as createHttpServer } from 'node:http';
import Fastify, { type FastifyInstance, type FastifyServerOptions } from 'fastify';
import { reportFailure, sendStatus } from '../http/replies/replies.js';
import { METHODS } from '../http/requests/methods.js';
import { MAX_HEAD_BYTES, requestTarget } from '../http/requests/request-target.js';
import { Responder } from '../http/responder.js';
import type { Site } from '../site/site.js';
import { FastPath } from './fast-path.js';
import { refuseUnparsed } from './refuse-unparsed.js';
import { siteRoutes } from './site-routes.js';

/** What is still answered at the root of the host when the site lives under a path. */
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
    frameworkErrors: (_error, request, reply) => sendStatus(reply, requestTarget(request.url, 0) === 414 ? 414 : 400),
    serverFactory: (handle) =>
      // Room for the longest path in a script that takes nine bytes a character. Idle time outlasts a proxy's minute.
      createHttpServer(
        { maxHeaderSize: MAX_HEAD_BYTES, keepAliveTimeout: 72_000 },
        new FastPath(responder, handle).listener,
      ),
  });
  app.addHook('preClose', async () => {
    // A connection that is busy now would otherwise stay open, idle, until its keep-alive ends.
    const sweep = setInterval(() => app.server.closeIdleConnections(), 50).unref();
    app.server.once('close', () => clearInterval(sweep));
  });
  app.setErrorHandler((error, _request, reply) => {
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
