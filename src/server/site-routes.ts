import formbody from '@fastify/formbody';
import type { FastifyInstance } from 'fastify';
import { editorRoutes } from '../editor/editor-routes.js';
import { apiRoutes } from '../http/api/api-routes.js';
import { METHODS } from '../http/requests/methods.js';
import { depthOf } from '../http/requests/request-target.js';
import type { Responder } from '../http/responder.js';

export interface SiteRoutesOptions {
  readonly responder: Responder;
  /** No host app shares the server. At the root of one, `/admin` is the host's unless config has the key `editor`. */
  readonly standalone?: boolean;
}

/** All routes of a site, under the prefix that it is registered with. It sets no error or not-found handler. */
export async function siteRoutes(app: FastifyInstance, { responder, standalone }: SiteRoutesOptions): Promise<void> {
  const { site } = responder;
  const depth = depthOf(app.prefix);

  if (site.config.editor ?? (standalone || depth > 0)) await app.register(editorRoutes, { responder });
  await app.register(async (pages) => {
    if (!pages.hasContentTypeParser('application/x-www-form-urlencoded')) await pages.register(formbody);
    // A body that nothing can parse goes unread, so that a page still answers 405.
    if (!pages.hasContentTypeParser('*')) pages.addContentTypeParser('*', (_request, _body, done) => done(null));
    if (site.config.api) apiRoutes(pages, site, site.config.api);
    for (const url of depth > 0 ? ['/*', ''] : ['/*']) {
      const method = METHODS.filter((one) => !pages.hasRoute({ method: one, url: pages.prefix + url }));
      pages.route({ method, url, handler: (request, reply) => responder.respond(request, reply, depth) });
    }
  });
}
