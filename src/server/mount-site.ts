import type { FastifyInstance } from 'fastify';
import { Responder } from '../http/responder.js';
import type { SiteOptions } from '../site/site.js';
import { openForServing, settleBaseUrl } from './open-for-serving.js';
import { siteRoutes } from './site-routes.js';

/** Routes go under the Fastify prefix and links under the path of `baseUrl`. If only one is given, it is used for both. */
export async function mountSite(app: FastifyInstance, options: SiteOptions): Promise<void> {
  const { site, announce } = await openForServing(options);
  app.addHook('onClose', () => site.close());
  app.addHook('onListen', async () => settleBaseUrl(site, app.server.address(), app.log));
  announce(app.log);

  const mounted = app.prefix.replace(/\/$/, '');
  const { origin, base } = site.urls;
  if (!base) site.moveTo(origin + mounted);
  await app.register(siteRoutes, { responder: new Responder(site), prefix: mounted ? '' : decodeURI(base) });
}
