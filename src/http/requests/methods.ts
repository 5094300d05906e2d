import type { HTTPMethods } from 'fastify';

/** Our routes take every method, so that a wrong one gets a 405, not a 404. HEAD is first, or Fastify adds its own. */
export const METHODS: readonly HTTPMethods[] = ['HEAD', 'GET', 'POST', 'PUT', 'PATCH', 'DELETE', 'OPTIONS'];
