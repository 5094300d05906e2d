import type { IncomingHttpHeaders } from 'node:http';
import querystring from 'node:querystring';
import Negotiator from 'negotiator';
import type { SiteRequest } from '../../lookup/site-code/extensions.js';
import { RequestText } from '../../template/marked-text.js';
import { isRecord } from '../../template/values.js';

const MAX_LANGUAGES = 20;
/** Only this much of `Accept-Language` is read, because parsing 64 KB of it takes milliseconds. */
const MAX_HEADER_LENGTH = 1000;

/** Fastify's request, or Node's own. */
export interface AnyRequest {
  readonly method?: string | undefined;
  readonly url?: string | undefined;
  readonly headers: IncomingHttpHeaders;
  readonly body?: unknown;
}

/** A request as a site's own code sees it. Most pages never read it, so each part is parsed only when asked for. */
export class RequestView implements SiteRequest {
  readonly method: string;
  readonly headers: IncomingHttpHeaders;
  readonly #request: AnyRequest;

  constructor(
    request: AnyRequest,
    readonly path: string,
  ) {
    this.method = request.method ?? 'GET';
    this.headers = request.headers;
    this.#request = request;
  }

  get query(): Readonly<Record<string, unknown>> {
    return querystring.parse(this.#request.url?.replace(/^[^?]*\??/, '') ?? '');
  }

  get body(): Readonly<Record<string, unknown>> {
    const { body } = this.#request;
    return isRecord(body) ? body : {};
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
  const header = headers['accept-language']?.slice(0, MAX_HEADER_LENGTH);
  return new Negotiator({ headers: { 'accept-language': header } }).languages().slice(0, MAX_LANGUAGES);
}
