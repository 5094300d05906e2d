import { hash } from 'node:crypto';
import type { IncomingHttpHeaders } from 'node:http';
import { andThen, type MaybePromise } from '../../content/maybe-promise.js';
import type { Output } from '../../lookup/answer.js';
import { type Freshness, freshnessNow } from '../../lookup/page-headers.js';
import { type Coding, chooseCoding, compress } from './content-coding.js';
import { etagOf, isCurrent } from './etag.js';

export interface Reply {
  readonly status: number;
  /** Names and values alternate in one list, which is the form that `writeHead` handles fastest. */
  readonly headers: readonly string[];
  /** Seconds until `Expires`, which is added when the reply is sent. */
  readonly expiresIn?: number | undefined;
  readonly body?: Buffer;
}

/** What a body takes in memory, with its headers, objects and key, and the gaps that the allocator leaves around it. */
const footprint = (body: Buffer): number => Math.ceil(body.length * 1.3) + 1500;

/** A rendered page as HTTP sends it: with validators, and in each coding that someone has asked for. */
export class FinishedPage {
  bytes: number;
  /** This is called when a compressed copy has been added to `bytes`. */
  onGrowth: (() => void) | undefined;
  private readonly digest: string;
  private identity: Reply | undefined;
  private compressed: Partial<Record<Coding, MaybePromise<Reply>>> | undefined;

  constructor(readonly output: Output) {
    this.digest = hash('sha1', output.body, 'base64url');
    this.bytes = footprint(output.body);
  }

  /** The reply to a request with these headers. It is a promise only while the wanted coding is being compressed. */
  reply(request: IncomingHttpHeaders, conditional = true): MaybePromise<Reply> {
    const reply = this.withFullLifetime(request, conditional);
    const { freshness } = this.output;
    return freshness.validUntil === undefined ? reply : andThen(reply, (full) => shortened(full, freshness));
  }

  private withFullLifetime(request: IncomingHttpHeaders, conditional: boolean): MaybePromise<Reply> {
    const coding = chooseCoding(request['accept-encoding']);
    const held = conditional ? request['if-none-match'] : undefined;
    if (held !== undefined && this.output.status === 200) {
      const named = this.headers(coding);
      if (named.etag && isCurrent(held, named.etag)) {
        // A 304 keeps every header that does not describe the body, so that a handler's cookie arrives.
        const headers: string[] = [];
        for (const name in named) {
          if (name !== 'content-type' && name !== 'content-language') headers.push(name, named[name] ?? '');
        }
        return { status: 304, headers, expiresIn: this.output.freshness.expiresIn };
      }
    }
    if (coding !== 'identity') return this.compressedAs(coding);
    this.identity ??= this.represent(coding, this.output.body);
    return this.identity;
  }

  /** A handler's own headers replace ours, except that its `Vary` is added to ours. */
  private headers(coding: Coding): Record<string, string> {
    const { status, freshness, headers } = this.output;
    const ours = {
      'cache-control': freshness.cacheControl,
      vary: 'Accept-Encoding',
      'x-content-type-options': 'nosniff',
    };
    Object.assign(ours, status === 200 && { etag: etagOf(this.digest, coding) }, headers);
    if (headers.vary) ours.vary += ', Accept-Encoding';
    return ours;
  }

  private represent(coding: Coding, body: Buffer): Reply {
    const named = this.headers(coding);
    const headers = ['content-length', String(body.length)];
    if (coding !== 'identity') headers.push('content-encoding', coding);
    for (const name in named) headers.push(name, named[name] ?? '');
    return { status: this.output.status, headers, expiresIn: this.output.freshness.expiresIn, body };
  }

  private compressedAs(coding: 'br' | 'gzip'): MaybePromise<Reply> {
    this.compressed ??= {};
    const { compressed } = this;
    compressed[coding] ??= compress(this.output.body, coding).then((slice) => {
      // zlib hands back a slice of a much larger buffer, which would stay alive with it.
      const ready = this.represent(coding, Buffer.allocUnsafeSlow(slice.length).fill(slice));
      compressed[coding] = ready;
      this.bytes += footprint(slice);
      this.onGrowth?.();
      return ready;
    });
    return compressed[coding];
  }
}

/** Ends a reply's lifetime by the next scheduled moment. A `Cache-Control` that a handler chose is left as it is. */
function shortened(reply: Reply, full: Freshness): Reply {
  const { cacheControl, expiresIn } = freshnessNow(full);
  if (expiresIn === full.expiresIn) return reply;
  const isOurs = (value: string, at: number): boolean =>
    reply.headers[at - 1] === 'cache-control' && value === full.cacheControl;
  return { ...reply, expiresIn, headers: reply.headers.map((value, at) => (isOurs(value, at) ? cacheControl : value)) };
}
