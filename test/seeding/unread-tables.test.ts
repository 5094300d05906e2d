import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { SEEDS, seeded } from './seeded-site.js';
import { workbook } from './workbook.js';

const VALUES = { ...SEEDS, 'values.csv': 'lang,param,value\nen,a,A\nde,a,Ah\n' };
const WORKBOOK = workbook({
  Texts: [
    ['param', 'en', 'de'],
    ['a', 'A', 'Ah'],
  ],
});

test('a file that says nothing, or cannot be read, never removes rows', async () => {
  const site = await seeded(VALUES);
  const before = await site.contents();
  site.remove('values.csv');
  for (const [name, content, cause] of [
    ['values.csv', '', 'This file is empty'],
    ['values.tsv', iconv.encode('\r\n', 'utf-16'), 'This file is empty'],
    ['values.yaml', '\n', 'This file is empty'],
    ['values.json', '\ufeff', 'This file is empty'],
    ['values.xlsx', '', 'This file is empty'],
    ['values.xlsx', workbook({ A: [] }), 'This file is empty'],
    ['values.ods', 'PK', 'This format cannot be read'],
    ['Values.XLS', 'x', 'This format cannot be read'],
    ['values.csv.txt', 'x', 'This format cannot be read'],
  ]) {
    site.write({ [name]: content });
    const { message } = await site.refusal();
    expect(message).toContain(`seeds/${name}: ${cause}`);
    expect(message).toContain('would remove 2 rows of values');
    site.remove(name);
  }
  expect(await site.contents()).toEqual(before);
});

test.each([
  ['values.csv', 'lang,param,value\n'],
  ['values.yaml', '[]'],
])('%s with no rows empties the table', async (name, content) => {
  const site = await seeded(VALUES);
  site.remove('values.csv');
  site.write({ [name]: content });
  await site.seed();
  expect(await site.rows('values')).toEqual([]);
});

test('an empty placeholder does not stand in the way', async () => {
  const site = await seeded({ ...VALUES, 'values.yaml': '', 'loops.csv': '', 'pages.csv': '', 'structure.csv': '' });
  site.remove('pages/contact.en.md');
  await site.seed();
  expect(await site.pageAt('en/contact')).toBeUndefined();
});

test('a workbook can take the place of a CSV file, but gives way to one', async () => {
  const site = await seeded(VALUES);
  const before = await site.rows('values');
  site.remove('values.csv');
  site.write({ 'values.xlsx': WORKBOOK });
  await site.seed();
  expect(await site.rows('values')).toEqual(before);

  site.write({ 'values.csv': 'lang,param,value\nen,a,A\n', 'values.ods': 'PK' });
  const { warnings } = await site.seed();
  expect(await site.rows('values')).toHaveLength(1);
  expect(warnings).toEqual([
    expect.stringMatching(/values\.ods: This file is ignored, because seeds\/values\.csv is read\.\n.*values\.xlsx/),
  ]);
});
