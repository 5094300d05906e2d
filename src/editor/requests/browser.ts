import { fastifyCookie } from '@fastify/cookie';
import type { FastifyRequest } from 'fastify';
import type { Guest } from './visit.js';

const COOKIE = 'pagelookup_session';

export function browserKeyOf({ headers }: FastifyRequest): string | undefined {
  const key = fastifyCookie.parse(headers.cookie ?? '')[COOKIE];
  return key && /^[\w-]{43}$/.test(key) ? key : undefined;
}

/** The `Set-Cookie` header for a key. An empty key clears the cookie. The cookie is never sent to a public page. */
export function browserCookie(request: FastifyRequest, { site, urls }: Guest, key: string): string {
  return fastifyCookie.serialize(COOKIE, key, {
    path: urls.root,
    httpOnly: true,
    sameSite: 'lax',
    secure: site.urls.origin.startsWith('https:') || request.protocol === 'https',
    ...(key === '' && { maxAge: 0 }),
  });
}

/** Whether the browser says that another site made this request. The form's token is checked as well. */
export function isCrossSite({ headers, host }: FastifyRequest, siteOrigin: string): boolean {
  const { origin, 'sec-fetch-site': from } = headers;
  if (from) return from !== 'same-origin' && from !== 'none';
  return origin !== undefined && origin !== siteOrigin && origin.replace(/^https?:\/\//, '') !== host;
}
