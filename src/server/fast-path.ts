import type { IncomingMessage, RequestListener, ServerResponse } from 'node:http';
import { andThen, type MaybePromise } from '../content/maybe-promise.js';
import { foldPath } from '../content/page-id.js';
import type { Rendered } from '../http/caching/response-cache.js';
import { FinishedPage, type Reply } from '../http/replies/finished-page.js';
import { depthOf, type RequestTarget, requestTarget } from '../http/requests/request-target.js';
import type { Responder } from '../http/responder.js';
import { expiresHeader } from '../lookup/page-headers.js';

interface Arrival {
  readonly request: IncomingMessage;
  readonly response: ServerResponse;
  readonly target: RequestTarget;
}

/**
 * A shortcut for the paths that have no row in the route table: it sends pages without Fastify, since our own server
 * has no hooks that they must pass. All else goes on to Fastify, together with any lookup that was done for it.
 */
export class FastPath {
  private readonly base: string;
  private readonly depth: number;
  /** The `Expires` header for each lifetime, kept for the present second. */
  private readonly expires = new Map<number, string>();
  private second = 0;
  private readonly waiting: Arrival[] = [];

  constructor(
    private readonly responder: Responder,
    private readonly fastify: RequestListener,
  ) {
    this.base = `${responder.site.urls.base}/`;
    this.depth = depthOf(this.base);
  }

  /**
   * The requests of one turn of the event loop are answered together. Each step then runs for all of them while its code
   * is in the processor's cache, and the replies leave in one burst.
   */
  readonly listener: RequestListener = (request, response) => {
    const target = this.pageTarget(request);
    if (!target) this.fastify(request, response);
    else if (this.waiting.push({ request, response, target }) === 1) setImmediate(this.admitAll);
  };

  private readonly admitAll = (): void => {
    for (const arrival of this.waiting.splice(0)) {
      try {
        this.admit(arrival);
      } catch (error) {
        // An error that left this callback would end the process.
        this.passOn(arrival, Promise.reject(error));
      }
    }
  };

  private admit(arrival: Arrival): void {
    const { request, response, target } = arrival;
    const lookup = this.responder.lookUp(request, target);
    const passOn = (): void => this.passOn(arrival, lookup);
    const answer = (rendered: Rendered): unknown =>
      rendered instanceof FinishedPage && rendered.output.status === 200
        ? andThen(rendered.reply(request.headers), (reply) => this.send(response, reply))
        : passOn();
    const sent = andThen(lookup, answer);
    if (sent instanceof Promise) sent.catch(passOn);
  }

  private passOn({ request, response }: Arrival, lookup: MaybePromise<Rendered>): void {
    // Fastify takes it up later, and until then a failure must not count as unhandled.
    if (lookup instanceof Promise) lookup.catch(() => undefined);
    this.responder.lookedUp.set(request, lookup);
    this.fastify(request, response);
  }

  private pageTarget({ method, url = '' }: IncomingMessage): RequestTarget | undefined {
    if (method !== 'GET' || !url.startsWith(this.base)) return undefined;
    const target = requestTarget(url, this.depth);
    const { site, routes } = this.responder;
    if (typeof target === 'number' || routes.at(target.path)) return undefined;
    // A handler chooses its own headers, which Fastify merges with ours.
    return site.handlers.size > 0 && site.handlers.has(foldPath(target.path)) ? undefined : target;
  }

  private send(response: ServerResponse, { status, headers, expiresIn, body }: Reply): void {
    const all = expiresIn === undefined ? [...headers] : [...headers, 'expires', this.expiresAfter(expiresIn)];
    response.writeHead(status, all).end(body);
  }

  private expiresAfter(seconds: number): string {
    const second = Math.floor(Date.now() / 1000);
    if (second !== this.second) this.expires.clear();
    this.second = second;
    let header = this.expires.get(seconds);
    if (header === undefined) {
      header = expiresHeader(seconds);
      this.expires.set(seconds, header);
    }
    return header;
  }
}
