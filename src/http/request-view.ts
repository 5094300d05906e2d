import type { IncomingHttpHeaders } from 'node:http';
import type { FastifyRequest } from 'fastify';
import Negotiator from 'negotiator';
import type { SiteRequest } from '../lookup/extensions.js';
import { RequestText } from '../template/marked-text.js';

const MAX_LANGUAGES = 20;

/** A Fastify request as a site's own code sees it. Most pages never look, so nothing is worked out ahead. */
export class RequestView implements SiteRequest {
  readonly method: string;
  readonly headers: IncomingHttpHeaders;
  readonly query: Readonly<Record<string, unknown>>;
  readonly body: Readonly<Record<string, unknown>>;

  constructor(
    request: FastifyRequest,
    readonly path: string,
  ) {
    this.method = request.method;
    this.headers = request.headers;
    this.query = fieldsOf(request.query);
    this.body = fieldsOf(request.body);
  }

  get typed(): Record<string, RequestText> {
    const fields = Object.entries({ ...this.query, ...this.body });
    const text = (value: unknown): string =>
      [value]
        .flat()
        .filter((one) => typeof one !== 'object')
        .join(', ');
    return Object.fromEntries(fields.map(([name, value]) => [name, new RequestText(text(value))]));
  }
}

/** The tags of `Accept-Language`, the best first. */
export function acceptedLanguages(headers: IncomingHttpHeaders): string[] {
  return new Negotiator({ headers }).languages().slice(0, MAX_LANGUAGES);
}

function fieldsOf(parsed: unknown): Record<string, unknown> {
  return typeof parsed === 'object' && parsed !== null ? (parsed as Record<string, unknown>) : {};
}
