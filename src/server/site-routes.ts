import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { editorRoutes } from '../editor/editor-routes.js';
import { apiRoutes } from '../http/api/api-routes.js';
import { formRecord } from '../http/requests/form-body.js';
import { METHODS } from '../http/requests/methods.js';
import { depthOf } from '../http/requests/request-target.js';
import type { Responder } from '../http/responder.js';

const FORM = 'application/x-www-form-urlencoded';

export interface SiteRoutesOptions {
  readonly responder: Responder;
  /** Whether the server is our own. At the root of a host app, `/admin` is the host's unless config has the key `editor`. */
  readonly standalone?: boolean;
}

/** All routes of a site, under the prefix that it is registered with. It sets no error or not-found handler. */
export async function siteRoutes(app: FastifyInstance, { responder, standalone }: SiteRoutesOptions): Promise<void> {
  const { site, queues } = responder;
  const depth = depthOf(app.prefix);
  const handler = (request: FastifyRequest, reply: FastifyReply): Promise<FastifyReply> =>
    responder.respond(request, reply, depth);

  if (site.config.editor ?? (standalone || depth > 0)) await app.register(editorRoutes, { site, whileOff: handler });
  await app.register(async (pages) => {
    if (!pages.hasContentTypeParser(FORM)) {
      pages.addContentTypeParser(FORM, { parseAs: 'buffer' }, async (request: FastifyRequest, body: Buffer) =>
        // Only a page's handler can read a body.
        site.handlers.size === 0 ? undefined : queues.parsing.run(() => formRecord(body), request.socket),
      );
    }
    // A body that nothing can parse goes unread, so that a page still answers 405.
    if (!pages.hasContentTypeParser('*')) pages.addContentTypeParser('*', (_request, _body, done) => done(null));
    if (site.config.api) apiRoutes(pages, responder, site.config.api);
    for (const url of depth > 0 ? ['/*', ''] : ['/*']) {
      const method = METHODS.filter((one) => !pages.hasRoute({ method: one, url: pages.prefix + url }));
      pages.route({ method, url, handler });
    }
  });
}
