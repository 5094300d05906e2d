/** The folders of src/, top to bottom. A room imports from its own line and the lines below it. */
const floors = [
  ['cli'],
  ['server'],
  ['http', 'editor'],
  ['seeding', 'checking', 'exporting'],
  ['site'],
  ['lookup'],
  ['objects', 'sitemap', 'search'],
  ['content'],
  ['markdown'],
  ['db'],
  ['engines', 'forms'],
  ['template'],
  ['config', 'text'],
];

const inside = (rooms) => `^src/(${rooms.join('|')})/`;

export default {
  forbidden: [
    ...floors.slice(1).map((rooms, above) => ({
      name: `${rooms[0]}-imports-point-down`,
      severity: 'error',
      from: { path: inside(rooms) },
      to: { path: inside(floors.slice(0, above + 1).flat()) },
    })),
    {
      name: 'every-folder-is-a-room',
      severity: 'error',
      from: {},
      to: { path: '^src/[^/]+/', pathNot: inside(floors.flat()) },
    },
    { name: 'errors-stand-alone', severity: 'error', from: { path: '^src/errors' }, to: { path: '^src/' } },
    { name: 'not-through-the-index', severity: 'error', from: {}, to: { path: '^src/index\\.ts$' } },
    {
      name: 'no-cycles',
      severity: 'error',
      from: {},
      to: { circular: true, viaOnly: { dependencyTypesNot: ['type-only'] } },
    },
  ],
  options: { doNotFollow: { path: 'node_modules' }, tsPreCompilationDeps: true },
};
