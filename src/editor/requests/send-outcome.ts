import type { FastifyReply } from 'fastify';
import { WINDOW_MINUTES } from '../accounts/login-attempts.js';
import type { Views } from '../views/views.js';
import { browserCookie } from './browser.js';
import type { Outcome } from './outcome.js';
import type { Guest } from './visit.js';

const EDITOR_POLICY =
  "default-src 'none'; style-src 'self'; img-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'";

/** A preview shares the editor's origin. It may load the site's styles, fonts and images, but run and send nothing. */
const PREVIEW_POLICY =
  "sandbox allow-same-origin; script-src 'none'; object-src 'none'; form-action 'none'; frame-ancestors 'none'";

const HEADERS = {
  'cache-control': 'no-store',
  'cross-origin-opener-policy': 'same-origin',
  // A shared link is a secret, and must not reach the hosts that a page links to.
  'referrer-policy': 'same-origin',
  'x-content-type-options': 'nosniff',
  'x-frame-options': 'DENY',
  'x-robots-tag': 'noindex, nofollow',
};

/** A request body up to this size is still received and discarded after it has been refused. */
const MAX_DROPPED_BYTES = 16 * 1024 * 1024;

export function sendOutcome(reply: FastifyReply, outcome: Outcome, guest: Guest, views: Views): FastifyReply {
  const { status = 200, browser } = outcome;
  const preview = outcome.kind === 'document' && outcome.type === 'text/html';
  reply.code(status).headers({ ...HEADERS, 'content-security-policy': preview ? PREVIEW_POLICY : EDITOR_POLICY });
  if (browser) reply.header('set-cookie', browserCookie(reply.request, guest, browser.key));
  if (status === 429) reply.header('retry-after', WINDOW_MINUTES * 60);
  if (status === 413) discardBody(reply);

  switch (outcome.kind) {
    case 'redirect':
      return reply.header('location', outcome.location).send();
    case 'document':
      return reply.type(`${outcome.type}; charset=utf-8`).send(outcome.body);
    case 'view':
      return reply.type('text/html; charset=utf-8').send(views.render(outcome, { ...guest, ...browser }));
  }
}

/** Discards the rest of a refused body. If the connection were closed instead, the browser would not show our page. */
function discardBody(reply: FastifyReply): void {
  const { raw, headers } = reply.request;
  // Pausing after each chunk keeps many such bodies from blocking the event loop.
  const rest = (): void => {
    raw.pause();
    setTimeout(() => raw.resume(), 5);
  };
  if (Number(headers['content-length']) <= MAX_DROPPED_BYTES) raw.on('data', rest).resume();
  else reply.header('connection', 'close');
}
