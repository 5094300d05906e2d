import { STATUS_CODES } from 'node:http';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { Reader } from '../../content/reader.js';
import { messageOf } from '../../errors.js';
import { NO_CACHE } from '../../lookup/page-headers.js';
import { refusalStatus } from '../../search/searchable.js';
import type { CheckedConfig } from '../../site/site-config.js';
import type { ServedSite } from '../documents/document.js';
import { FinishedPage } from '../replies/finished-page.js';
import { addVary, reportFailure, send } from '../replies/replies.js';
import { METHODS } from '../requests/methods.js';
import { requestTarget, TARGET_FAULTS } from '../requests/request-target.js';
import { RequestView } from '../requests/request-view.js';
import { ServerBusy } from '../requests/work-queue.js';
import type { Endpoint } from './endpoint.js';
import { ENDPOINTS } from './endpoints.js';
import { type Failure, openApiDocument } from './openapi.js';

type Api = Exclude<CheckedConfig['api'], false>;
type Produce = (request: FastifyRequest, reply: FastifyReply) => Promise<FastifyReply>;

export function apiRoutes(app: FastifyInstance, served: ServedSite, api: Api): void {
  const route = (path: string, produce: Produce): void => {
    const url = api.path + path.replace('{pageId}', '*').replace(/\{(\w+)\}/, ':$1');
    const method = METHODS.filter((one) => !app.hasRoute({ method: one, url: app.prefix + url }));
    if (method.length > 0) app.route({ method, url, handler: (request, reply) => serve(api, produce, request, reply) });
  };
  for (const endpoint of ENDPOINTS) route(endpoint.path, (request, reply) => call(served, endpoint, request, reply));
  route('/openapi.json', async (request, reply) => {
    const server = served.site.urls.origin + served.site.urls.base;
    const body = await served.bodies.get(`openapi ${server}`, () => json(openApiDocument(ENDPOINTS, server, api.path)));
    return sendJson(request, reply, body);
  });
}

async function serve(
  { cors }: Api,
  produce: Produce,
  request: FastifyRequest,
  reply: FastifyReply,
): Promise<FastifyReply> {
  const { origin = '' } = request.headers;
  if (cors === true) reply.header('access-control-allow-origin', '*');
  else if (cors)
    addVary(reply, 'Origin').headers(cors.includes(origin) ? { 'access-control-allow-origin': origin } : {});

  if (cors && request.method === 'OPTIONS') {
    return reply
      .code(204)
      .headers({ 'access-control-allow-methods': 'GET, HEAD', 'access-control-allow-headers': '*' })
      .send();
  }
  if (request.method !== 'GET' && request.method !== 'HEAD') {
    return fail(reply.header('allow', 'GET, HEAD'), 405, 'The API is read-only. Use GET or HEAD.');
  }
  const target = requestTarget(request.url, 0);
  if (typeof target === 'number') return fail(reply, target, TARGET_FAULTS[target]);
  try {
    return await produce(request, reply);
  } catch (error) {
    const status = refusalStatus(error);
    return status
      ? fail(reply, status, messageOf(error))
      : fail(
          reply,
          reportFailure(reply, error),
          error instanceof ServerBusy ? error.message : "The request failed. The server's log says why.",
        );
  }
}

async function call(
  { site, queues }: ServedSite,
  endpoint: Endpoint,
  request: FastifyRequest,
  reply: FastifyReply,
): Promise<FastifyReply> {
  const { '*': pageId, ...params } = Object(request.params);
  // A form sends its empty fields too, and they count as absent.
  const query = Object.fromEntries(Object.entries(Object(request.query)).filter(([, value]) => value !== ''));
  const input = endpoint.input.safeParse({ ...query, ...params, pageId });
  if (!input.success) {
    return fail(reply, 400, input.error.issues.map(({ path, message }) => `${path.join('.')}: ${message}`).join('; '));
  }
  const run = async (): Promise<Buffer | undefined> => {
    const { settings } = site;
    const visit = { site, reader: new Reader(await site.reachable()), settings, request: new RequestView(request, '') };
    const result = await endpoint.run(input.data, visit);
    return result === undefined ? undefined : json(result);
  };
  const body = await (endpoint.queue ? queues[endpoint.queue].run(run, request.socket) : run());
  return body ? sendJson(request, reply, body) : fail(reply, 404, 'There is no such page or language.');
}

function json(value: unknown): Buffer {
  return Buffer.from(JSON.stringify(value));
}

async function sendJson(request: FastifyRequest, reply: FastifyReply, body: Buffer): Promise<FastifyReply> {
  const headers = { 'content-type': 'application/json; charset=utf-8' };
  const page = new FinishedPage({ kind: 'output', status: 200, headers, freshness: NO_CACHE, body, reuse: 'none' });
  return send(reply, await page.reply(request.headers));
}

function fail(reply: FastifyReply, statusCode: number, message: string): FastifyReply {
  const failure: Failure = { statusCode, error: STATUS_CODES[statusCode] ?? '', message };
  return reply
    .code(statusCode)
    .headers({ 'cache-control': 'no-cache', 'x-content-type-options': 'nosniff' })
    .send(failure);
}
