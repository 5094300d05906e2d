import cluster from 'node:cluster';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { sendFailure } from '../http/replies/replies.js';
import { METHODS } from '../http/requests/methods.js';
import { depthOf, requestTarget } from '../http/requests/request-target.js';
import { WorkQueue } from '../http/requests/work-queue.js';
import type { Site } from '../site/site.js';
import type { Editor } from './editor.js';
import { STRANGER_LIMITS } from './requests/form-limits.js';
import { editorDb } from './tables.js';

const FORM_TYPES = ['application/x-www-form-urlencoded', 'multipart/form-data'];

export interface EditorRoutesOptions {
  readonly site: Site;
  /** Answers instead of the editor while the site has no user, and when a URL cannot be parsed. */
  whileOff(request: FastifyRequest, reply: FastifyReply): Promise<FastifyReply>;
}

/**
 * Mounts `/admin`. It adds no hook or decorator, so it neither reaches a public page nor clashes with a host app's
 * plugins. The editor itself is loaded by the first request that finds it turned on.
 */
export async function editorRoutes(app: FastifyInstance, { site, whileOff }: EditorRoutesOptions): Promise<void> {
  const depth = depthOf(app.prefix);
  let editor: Promise<Editor> | undefined;
  // Even a refusal takes queries and a template, so only a few requests are let in at each turn of the event loop.
  const arrivals = new WorkQueue(2, Number.POSITIVE_INFINITY);

  app.removeContentTypeParser(FORM_TYPES);
  // A form is handed on unread, because how large it may be depends on who sends it.
  app.addContentTypeParser(FORM_TYPES, (_request, stream, done) => done(null, stream));
  if (!app.hasContentTypeParser('*')) app.addContentTypeParser('*', (_request, _body, done) => done(null));

  const handler = async (request: FastifyRequest, reply: FastifyReply): Promise<FastifyReply> => {
    const target = requestTarget(request.url, depth + 1);
    try {
      if (typeof target === 'number' || !(await arrivals.run(() => hasUsers(site))))
        return await whileOff(request, reply);
      editor ??= import('./editor.js').then(({ Editor }) => new Editor(site));
      return await (await editor).respond(request, reply, target);
    } catch (error) {
      return sendFailure(site, reply, error);
    }
  };
  for (const url of ['/admin', '/admin/*']) {
    const method = METHODS.filter((one) => !app.hasRoute({ method: one, url: app.prefix + url }));
    // This limit is for the bodies that Fastify parses itself, such as JSON.
    app.route({ method, url, handler, bodyLimit: STRANGER_LIMITS.requestBytes });
  }
  // With several workers, only the first logs this.
  if ((cluster.worker?.id ?? 1) === 1) app.log.info(await startUpNote(site));
}

async function hasUsers(site: Site): Promise<boolean> {
  const { queries } = await site.snapshot();
  if (queries.schema.origin !== 'ours' || !queries.schema.has('editor_users')) return false;
  return (await editorDb(queries).selectFrom('editor_users').select('name').limit(1).execute()).length > 0;
}

async function startUpNote(site: Site): Promise<string> {
  const path = `${site.urls.base}/admin`;
  if (site.database.connection.readOnly)
    return `The editor (${path}) cannot be used, because the database is read-only.`;
  if (await hasUsers(site)) return `The editor is on: ${path}`;
  const adopted = (await site.snapshot()).queries.schema.origin === 'adopted';
  return `The editor (${path}) is off. Turn it on with: ${adopted ? 'pagelookup migrate, then ' : ''}pagelookup user add NAME`;
}
