/** The folders of src/ in layers, top to bottom. A folder may import from its own layer and the layers below it. */
const layers = [
  ['cli'],
  ['server'],
  ['http', 'editor'],
  ['seeding', 'checking', 'exporting'],
  ['site'],
  ['lookup'],
  ['objects', 'sitemap', 'feeds', 'search'],
  ['content'],
  ['markdown', 'media'],
  ['db'],
  ['engines', 'forms'],
  ['template'],
  ['config', 'text'],
];

const inside = (rooms) => `^src/(${rooms.join('|')})/`;

/** The code that takes part in rendering a page, or in describing one for the API. */
const rendering = inside(['lookup', 'objects', 'feeds', 'content/bodies', 'http/api']);

export default {
  forbidden: [
    ...layers.slice(1).map((rooms, above) => ({
      name: `${rooms[0]}-imports-point-down`,
      severity: 'error',
      from: { path: inside(rooms) },
      to: { path: inside(layers.slice(0, above + 1).flat()) },
    })),
    {
      name: 'every-folder-is-a-room',
      severity: 'error',
      from: {},
      to: { path: '^src/[^/]+/', pathNot: inside(layers.flat()) },
    },
    { name: 'errors-stand-alone', severity: 'error', from: { path: '^src/errors' }, to: { path: '^src/' } },
    { name: 'not-through-the-index', severity: 'error', from: {}, to: { path: '^src/index\\.ts$' } },
    {
      name: 'http-does-not-import-the-editor',
      severity: 'error',
      from: { path: inside(['http']) },
      to: { path: inside(['editor']) },
    },
    {
      name: 'the-editor-does-not-import-http-routes',
      comment: 'The editor may use the code that reads requests and writes replies. server/ hands it everything else.',
      severity: 'error',
      from: { path: inside(['editor']) },
      to: { path: inside(['http']), pathNot: '^src/http/(requests|replies)/', dependencyTypesNot: ['type-only'] },
    },
    {
      name: 'a-render-has-no-database',
      comment: 'A render asks its Reader (src/content/reader.ts). Add a method there.',
      severity: 'error',
      from: { path: rendering },
      to: { path: ['^src/db/', '^src/content/(content|snapshot|memo)\\.ts$', '/kysely/'], pathNot: '^src/db/tables' },
    },
    {
      name: 'a-render-calls-no-query',
      comment: 'A render may name the types of answers, but it gets the answers from its Reader.',
      severity: 'error',
      from: { path: rendering },
      to: {
        path: inside([
          'content/reading',
          'content/collections/reading',
          'content/media',
          'content/tree',
          'content/writing',
        ]),
        pathNot: '^src/content/media/upload-path',
        dependencyTypesNot: ['type-only'],
      },
    },
    { name: 'no-cycles', severity: 'error', from: {}, to: { circular: true } },
  ],
  options: { doNotFollow: { path: 'node_modules' }, tsPreCompilationDeps: true },
};
