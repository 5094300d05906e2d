import { messageOf } from '../../errors.js';
import type { Document } from './document.js';

/** Tells a load balancer whether the database answers, and has the tables that pages need. */
export const healthDocument: Document = async ({ site, reply }) => {
  let database = 'ok';
  try {
    await site.requireTables();
  } catch (error) {
    reply.log.error(messageOf(error));
    database = 'unusable';
  }
  if (site.content.outage) database = 'away';
  reply.header('cache-control', 'no-store');
  if (database === 'ok') reply.send({ status: 'ok', database });
  else reply.code(503).header('retry-after', '2').send({ status: 'unavailable', database });
  return true;
};
