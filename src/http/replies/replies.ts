import { STATUS_CODES } from 'node:http';
import type { FastifyReply } from 'fastify';
import { codeOf, messageOf, PageLookupError } from '../../errors.js';
import { expiresHeader } from '../../lookup/page-headers.js';
import type { Site } from '../../site/site.js';
import { escapeHtml } from '../../template/escapes.js';
import { TARGET_FAULTS } from '../requests/request-target.js';
import { ServerBusy } from '../requests/work-queue.js';
import type { Reply } from './finished-page.js';

const UNSHARED = /\b(private|no-store)\b/i;

/** Adds to what a host app's hooks have put in `Vary`. */
export function addVary(reply: FastifyReply, names: string): FastifyReply {
  const theirs = reply.getHeader('vary');
  return reply.header('vary', theirs === undefined ? names : [theirs, names].flat().join(', '));
}

/**
 * Sets our `Cache-Control` and returns true, unless a host app has set one. Even then ours wins if only ours is
 * private.
 */
export function offerCaching(reply: FastifyReply, ours: string): boolean {
  const theirs = reply.getHeader('cache-control');
  const wins = theirs === undefined || (UNSHARED.test(ours) && !UNSHARED.test(String(theirs)));
  if (wins) reply.header('cache-control', ours);
  return wins;
}

export function send(reply: FastifyReply, { status, headers, expiresIn, body }: Reply): FastifyReply {
  for (let at = 0; at < headers.length; at += 2) {
    const [name = '', value = ''] = [headers[at], headers[at + 1]];
    if (name === 'vary') addVary(reply, value);
    else if (name !== 'cache-control') reply.header(name, value);
    else if (offerCaching(reply, value) && expiresIn !== undefined) reply.header('expires', expiresHeader(expiresIn));
  }
  return reply.code(status).send(body);
}

/** A plain page that says what the status means. */
export function statusPage(status: number, detail = ''): string {
  const title = `${status} ${STATUS_CODES[status]}`;
  const explanation = detail && `<pre style="white-space: pre-wrap">${escapeHtml(detail)}</pre>\n`;
  return `<!doctype html>\n<html lang="en">\n<title>${title}</title>\n<h1>${title}</h1>\n${explanation}</html>\n`;
}

export function sendStatus(
  reply: FastifyReply,
  status: number,
  detail = '',
  finish = (html: string) => html,
): FastifyReply {
  reply.code(status).header('cache-control', 'no-store').header('x-content-type-options', 'nosniff');
  return reply.type('text/html; charset=utf-8').send(finish(statusPage(status, detail)));
}

/** Answers a URL that `requestTarget` refused, with the reason. */
export function refuseTarget(reply: FastifyReply, status: keyof typeof TARGET_FAULTS): FastifyReply {
  return sendStatus(reply, status, TARGET_FAULTS[status]);
}

/** Logs a failure and gives its status. A database that is away gives a 503, never a 404. */
export function reportFailure(reply: FastifyReply, error: unknown): 500 | 503 {
  // A log line for each request that is turned away would let a flood fill the disk.
  if (error instanceof ServerBusy) return tryLater(reply);
  if (error instanceof PageLookupError) {
    const { code, file, line, column } = error;
    reply.log.error({ code, file, line, column, url: reply.request.url }, error.message);
  } else {
    reply.log.error({ err: error, url: reply.request.url }, messageOf(error));
  }
  return codeOf(error) === 'DATABASE_UNAVAILABLE' ? tryLater(reply) : 500;
}

function tryLater(reply: FastifyReply): 503 {
  reply.header('retry-after', '2');
  return 503;
}

/** The cause of a failure goes to the log. The browser sees it only under `--watch`, or if the server is merely busy. */
export function sendFailure(site: Site, reply: FastifyReply, error: unknown): FastifyReply {
  const detail = site.preview || error instanceof ServerBusy ? messageOf(error) : '';
  return sendStatus(reply, reportFailure(reply, error), detail, site.preview);
}
