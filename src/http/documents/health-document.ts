import type { Document } from './document.js';

/** Tells a load balancer whether the database answers. */
export const healthDocument: Document = async ({ site, reply }) => {
  await site.snapshot();
  reply.header('cache-control', 'no-store');
  if (site.content.outage) reply.code(503).header('retry-after', '2').send({ status: 'unavailable', database: 'away' });
  else reply.send({ status: 'ok', database: 'ok' });
  return true;
};
