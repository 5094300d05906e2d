import { expect, test } from 'vitest';
import { readYamlRows } from '../../src/seeding/files/read-yaml.js';
import { readJsonRows } from '../../src/seeding/files/tables/read-json-rows.js';
import { MAX_BYTES, MAX_COLUMNS } from '../../src/seeding/limits.js';
import { describeDialects } from '../support/databases.js';
import { LANGUAGES, page, seeded, siteWith } from './seeded-site.js';

const times = (count, text) => Array.from({ length: count }, (_, n) => text(n));

test.each([
  ['values.csv', `lang,param,value\nen,a,${'x'.repeat(MAX_BYTES.row)}\n`, 'values.csv:2: A row is limited to 16 MB'],
  ['values.csv', `lang,param,value\nen,a,b${','.repeat(20_000)}\n`, 'values.csv:2: A row is limited to 16384 cells'],
  ['values.json', `[\n{${'"a":1,'.repeat(20_000)}}]`, 'values.json:2: A row is limited to 16384 cells'],
  ['values.yaml', `[${'a,'.repeat(300_000)}]`, 'values.yaml:1: Over 500000 YAML tokens are in one piece'],
])('case %#: too much in one row of %s is refused', async (name, text, message) => {
  const site = await siteWith({ ...LANGUAGES, [name]: text });
  expect((await site.refusal()).message).toContain(message);
});

test('a YAML list may have more tokens than one piece, and keeps its lines, anchors and comments apart', () => {
  const row = (n) => `# ${n}\n- a: ${n}${' #'.repeat(2)}\n${'\n'.repeat(100)}`;
  const rows = readYamlRows(`---\n- a: &first x\n${times(5000, row).join('')}- a: *first\n  b: &first y\n`, 'file');
  expect(rows.map(({ cells }) => cells[0])).toEqual(['x', ...times(5000, String), 'x']);
  expect(rows.at(-1).lines).toEqual([510_003, 510_004]);
});

test('a fault far down a YAML list has its line', () => {
  expect(() => readYamlRows(`${'- a: b\n'.repeat(500)}- a: b: c\n${'- a: b\n'.repeat(500)}`, 'file')).toThrow(
    'file:501: This is not valid YAML',
  );
});

test('JSON gives each row before it reads the next', () => {
  const [first] = readJsonRows('[{ "a": "\\\\" }, oops', 'file');
  expect(first.cells).toEqual(['\\']);
});

test('a JSON text may have millions of escapes', () => {
  const value = 'a\n'.repeat(5_000_000);
  const [{ cells }] = readJsonRows(JSON.stringify([{ value }]), 'file');
  expect(cells[0] === value).toBe(true);
});

describeDialects('columns', (dialect) => {
  test('fit up to their limit, and one more is a fault at its line', async () => {
    const site = await seeded({ ...LANGUAGES, 'pages/a.en.md': page('A') }, { dialect });
    const room = MAX_COLUMNS - Object.keys((await site.rows('pages'))[0]).length;
    const withKeys = (count) => ({
      'pages/a.en.md': page(
        'A',
        times(count, (n) => `k${n}: v`),
      ),
    });
    site.write(withKeys(room + 1));
    expect((await site.refusal()).message).toContain(`a.en.md:${room + 3}: "k${room}" is one too many`);
    site.write(withKeys(room));
    await site.seed();
    expect(await site.pageAt('en/a')).toHaveProperty(`k${room - 1}`, 'v');
  });
});

test('Markdown that would take too much memory is refused, be it new or changed, and plain text is not', async () => {
  const [most, over] = ['- a\n'.repeat(250_000), '- a\n'.repeat(250_002)];
  const site = await siteWith({ ...LANGUAGES, 'pages/a.en.md': over });
  const fault = /a\.en\.md.*The body has over 250,000 lines and marks of Markdown/;
  expect((await site.refusal()).message).toMatch(fault);
  site.write({ 'pages/a.en.md': most, 'pages/b.en.html': over });
  await site.seed();
  site.write({ 'pages/a.en.md': over });
  expect((await site.refusal()).message).toMatch(fault);
});
