import type { HTTPMethods } from 'fastify';

/** Our routes take them all, so that the wrong one gets a 405 and not a 404. HEAD is first, or Fastify adds its own. */
export const METHODS: readonly HTTPMethods[] = ['HEAD', 'GET', 'POST', 'PUT', 'PATCH', 'DELETE', 'OPTIONS'];
