import { expect, test } from 'vitest';
import { ENDPOINTS } from '../../src/http/api/endpoints.js';
import { RouteTable } from '../../src/site/routes.js';
import { siteConfig } from '../../src/site/site-config.js';

const routeAt = (path, config = {}) => new RouteTable(siteConfig.parse(config)).at(path)?.name;

test.each([
  ['healthz', 'health'],
  ['robots.txt', 'robots'],
  ['sitemap.xml', 'sitemap'],
  ['sitemap-12.xml', 'sitemap'],
  ['search', 'search'],
  ['admin', 'editor'],
  ['admin/login', 'editor'],
  ['.pagelookup/reload', 'watch'],
  [`uploads/${'a'.repeat(32)}.png`, 'upload'],
])('/%s is the route %s', (path, name) => {
  expect(routeAt(path)).toBe(name);
});

test('a path that only starts like a route is left to pages', () => {
  const paths = [
    '',
    'healthz/x',
    'sitemap',
    'sitemap-0.xml',
    'searching',
    'administration',
    'api/guide',
    'uploads/a.png',
  ];
  expect(paths.filter((path) => routeAt(path))).toEqual([]);
});

test('every endpoint of the API is in the table, wherever config puts it', () => {
  for (const { path } of [...ENDPOINTS, { path: '/openapi.json' }]) {
    expect([path, routeAt(`data/v1${path}`, { api: { path: '/data/v1' } })]).toEqual([path, 'api']);
  }
});

test('config turns routes off', () => {
  const off = { api: false, search: false, editor: false };
  expect(['api/search', 'search', 'admin'].filter((path) => routeAt(path, off))).toEqual([]);
});
