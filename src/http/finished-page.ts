import { hash } from 'node:crypto';
import type { IncomingHttpHeaders } from 'node:http';
import type { Eventually } from '../content/memo.js';
import type { Output } from '../lookup/answer.js';
import { expiresHeader } from '../lookup/page-headers.js';
import { type Coding, chooseCoding, compress } from './content-coding.js';
import { etagOf, isCurrent } from './etag.js';

export interface Reply {
  readonly status: number;
  readonly headers: Readonly<Record<string, string>>;
  readonly body?: Buffer;
}

/** What a cached page takes beside its bytes: its objects, headers and key. */
const OVERHEAD_BYTES = 1500;

/** A rendered page as HTTP sends it: with validators, and in each coding that someone has asked for. */
export class FinishedPage {
  bytes: number;
  /** Called when a compressed copy has been added to `bytes`. */
  onGrowth: (() => void) | undefined;
  private readonly digest: string;
  private readonly copies: Partial<Record<Coding, Eventually<Buffer>>> = {};

  constructor(readonly output: Output) {
    this.digest = hash('sha1', output.body, 'base64url');
    this.bytes = output.body.length + OVERHEAD_BYTES;
  }

  /** A promise only while the copy that the visitor wants is being compressed. */
  reply(request: IncomingHttpHeaders, conditional = true): Eventually<Reply> {
    const { status, freshness } = this.output;
    const coding = chooseCoding(request['accept-encoding']);
    const headers: Record<string, string> = { 'cache-control': freshness.cacheControl, vary: 'Accept-Encoding' };
    if (freshness.expiresIn !== undefined) headers.expires = expiresHeader(freshness.expiresIn);
    if (status === 200) headers.etag = etagOf(this.digest, coding);
    Object.assign(headers, this.output.headers);
    if (conditional && headers.etag && isCurrent(request['if-none-match'], headers.etag)) {
      const { 'content-type': _type, 'content-language': _language, ...validators } = headers;
      return { status: 304, headers: validators };
    }

    headers['x-content-type-options'] = 'nosniff';
    if (coding !== 'identity') headers['content-encoding'] = coding;
    const complete = (body: Buffer): Reply => {
      headers['content-length'] = String(body.length);
      return { status, headers, body };
    };
    const copy = coding === 'identity' ? this.output.body : this.copy(coding);
    return copy instanceof Promise ? copy.then(complete) : complete(copy);
  }

  private copy(coding: 'br' | 'gzip'): Eventually<Buffer> {
    this.copies[coding] ??= compress(this.output.body, coding).then((slice) => {
      // zlib hands back a slice of a much larger buffer, which would stay alive with it.
      const copy = Buffer.allocUnsafeSlow(slice.length).fill(slice);
      this.copies[coding] = copy;
      this.bytes += copy.length;
      this.onGrowth?.();
      return copy;
    });
    return this.copies[coding];
  }
}
