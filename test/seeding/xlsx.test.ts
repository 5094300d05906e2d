import { expect, test } from 'vitest';
import { MAX_BYTES } from '../../src/seeding/limits.js';
import { tableFile } from './table-file.js';
import { workbook } from './workbook.js';

const HEADER = ['lang', 'param', 'value'];
const withValue = (cell, options = {}) => workbook({ Texts: [HEADER, ['en', 'a', cell]] }, options);

test.each([
  [' two\nlines & <more> ', ' two\nlines & <more> '],
  [0.1 + 0.2, '0.3'],
  [true, 'TRUE'],
  [[1.1, 2], '1.10'],
  [[7, '000'], '007'],
  [[0.8, 9], '80%'],
  [[-1234.5, '#,##0.00\\ [$€-407];[Red]\\-#,##0.00'], '-1,234.50 €'],
  [[5, '0 "kg"'], '5 kg'],
  [[1234, '0.00E+00'], '1234'],
  [[45777, 14], '2025-04-30'],
  [[45777.75, 22], '2025-04-30 18:00'],
  [[45777, 'dd\\.mm\\.yyyy;@'], '30.04.2025'],
  [[45777, 'mmmm d, yyyy'], 'April 30, 2025'],
  [[0.7708333333333334, 18], '6:30 PM'],
  [{ xml: '><f>1+1</f><v>2</v>' }, '2'],
])('the cell %j reads as %j', async (cell, text) => {
  expect((await tableFile('values.xlsx', withValue(cell))).rows[0].value).toBe(text);
});

test('typed columns take the exact value, below a title', async () => {
  const rows = [
    ['Our pages'],
    [],
    ['Internal ID', 'priority', 'lastmod'],
    [
      [1000, 3],
      [0.85, '0.0'],
      [45750, 'mm/dd/yy'],
    ],
  ];
  const { given } = await tableFile('structure.xlsx', workbook({ A: rows }));
  expect(given).toMatchObject([{ line: 4, row: { internalId: 1000, priority: 0.85, lastmod: '2025-04-03' } }]);
});

test('a cell that is merged over rows counts in each', async () => {
  const bytes = workbook(
    {
      A: [
        ['page', 'param', 'en'],
        [7, 'a', 'A'],
        [null, 'b', 'B'],
      ],
    },
    { merged: 'A2:A3' },
  );
  expect((await tableFile('values.xlsx', bytes)).rows.map(({ internalId }) => internalId)).toEqual([7, 7]);
});

test('the sheet with the name of the table is read, or else the first, with a warning', async () => {
  const sheet = (text) => [HEADER, ['en', 'a', text]];
  const named = await tableFile('values.xlsx', workbook({ Notes: sheet('no'), Values: sheet('yes') }));
  expect(named).toMatchObject({ rows: [{ value: 'yes' }], warnings: [] });
  const first = await tableFile('values.xlsx', workbook({ One: sheet('yes'), Two: sheet('no') }));
  expect(first).toMatchObject({
    rows: [{ value: 'yes' }],
    warnings: [expect.stringContaining('Only the sheet "One"')],
  });
});

const farApart = '<worksheet><sheetData><row r="1048576"><c r="XFD1048576"><v>1</v></c></row></sheetData></worksheet>';

test.each([
  ['an error', () => withValue({ xml: ' t="e"><v>#REF!</v>' }), ':2: The cell under "value" shows an error'],
  ['a formula with no result', () => withValue({ xml: '><f>1+1</f>' }), ':2: The cell under "value" shows an error'],
  [
    'a cover sheet',
    () => workbook({ Cover: [['Hello']], Texts: [HEADER] }),
    ':1: There is no header. The first row must name the columns, such as: lang,internalId,param,value. Only the sheet "Cover" is read',
  ],
  ['CSV in it', () => 'lang,param,value\n', ': This workbook cannot be read'],
  ['its end cut off', () => withValue('x').subarray(0, 500), ': This workbook cannot be read'],
  ['too many bytes', () => Buffer.alloc(MAX_BYTES.xlsx + 1), ': An .xlsx file is limited to 16 MB'],
  [
    'too much packed in it',
    () => withValue('x', { parts: { 'a.xml': Buffer.alloc(MAX_BYTES.unpacked) } }),
    ': The unpacked content of an .xlsx file is limited to 64 MB',
  ],
  [
    'cells far apart',
    () => withValue('x', { parts: { 'xl/worksheets/0.xml': farApart } }),
    ': A sheet is limited to 5000000 cells',
  ],
])('a workbook with %s is refused', async (_, bytes, message) => {
  await expect(tableFile('values.xlsx', bytes())).rejects.toThrow(`seeds/values.xlsx${message}`);
});
