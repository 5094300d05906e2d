import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { tableFile } from './table-file.js';
import { workbook } from './workbook.js';

const texts = ({ rows }) => rows.map(({ lang, param, value = null }) => [lang, param, value]);

describe('the value column', () => {
  test.each([
    ['values.csv', 'lang,param,text\nen,a,x\n', ':1: There is no column "value" here. If "text" holds the text'],
    ['values.csv', 'lang,param\nen,a\n', ':1: There is no column "value", so every text would be empty'],
    ['values.csv', 'lang,param,en\nen,a,x\n', ':1: There is no column "value" here. If "en"'],
    ['values.csv', 'param,comment\na,x\n', ':1: There is no column "value", so'],
    ['loops.tsv', 'lang\tloopName\tparam\tvaleu\nen\tl\ta\tx\n', ':1: There is no column "value" here. If "valeu"'],
    ['values.json', '[{ "lang": "en", "param": "a" }]', ':1: There is no column "value", so'],
    [
      'values.yaml',
      '- { lang: en, param: a, value: x }\n- { lang: en, param: b, Wert: y }',
      ':2: There is no column "value" here',
    ],
    [
      'values.xlsx',
      workbook({
        A: [
          ['lang', 'param', 'text'],
          ['en', 'a', 'x'],
        ],
      }),
      ':1: There is no column "value" here',
    ],
    ['values.csv', `${'\n'.repeat(30)}lang,param,value\nen,a,x\n`, ':1: There is no header'],
  ])('case %#: is missed in %s', async (name, content, message) => {
    await expect(tableFile(name, content)).rejects.toThrow(name + message);
  });

  test('may be left out of some rows, as a dump does for NULL', async () => {
    const rows =
      '- { lang: en, param: a, by: me }\n- { lang: en, param: b, value: x, by: me }\n- { lang: en, param: c, note: soon }';
    expect(texts(await tableFile('values.yaml', rows))).toEqual([
      ['en', 'a', null],
      ['en', 'b', 'x'],
      ['en', 'c', null],
    ]);
  });
});

describe('a column for each language', () => {
  test.each([
    ['values.csv', 'Texts\nparam;en;pt-BR;# why\npage;Page;Página;x\nb;B;;\n'],
    ['values.yaml', '- param: page\n  en: Page\n  pt-BR: Página\n- { lang: en, param: b, value: B }'],
    [
      'values.json',
      '[{ "param": "page", "en": "Page", "pt-BR": "Página" }, { "param": "b", "en": "B", "pt-BR": null }]',
    ],
    [
      'values.xlsx',
      workbook({
        A: [
          ['param', 'en', 'pt-BR'],
          ['page', 'Page', 'Página'],
          ['b', 'B'],
        ],
      }),
    ],
  ])('is read from %s', async (name, content) => {
    const read = await tableFile(name, content);
    expect(texts(read)).toEqual([
      ['en', 'page', 'Page'],
      ['pt-BR', 'page', 'Página'],
      ['en', 'b', 'B'],
    ]);
    expect(read.given.map(({ index }) => index)).toEqual([0, 1, 2]);
  });

  test('is read for loops, where "id" is Indonesian and \\N is NULL', async () => {
    const { rows } = await tableFile('loops.csv', 'page,loopName,rank,param,en,id\n7,l,2,a,\\N,Ya\n');
    const key = { internalId: 7, loopName: 'l', lineage: '', rank: 2, param: 'a' };
    expect(rows).toEqual([
      { ...key, lang: 'en', value: null },
      { ...key, lang: 'id', value: 'Ya' },
    ]);
  });

  test.each([
    ['param,en,German\na,A,Ah\n', 'values.csv:1: The column "German" is no language tag'],
    ['param,en\na,one, two\n', 'values.csv:2: This row has a cell under no column name'],
  ])('refuses %j', async (content, message) => {
    await expect(tableFile('values.csv', content)).rejects.toThrow(message);
  });
});

describe('the code page', () => {
  test.each([
    ['values.csv', 1250, 'lang,param,value\nde,a,Grüße\npl,a,Łódź\nen,a,Łódź\n', 'Łódź'],
    ['values.csv', 1252, 'lang,param,value\npl,a,Kraków\nen,a,crème\n', 'crème'],
    ['values.csv', 1251, 'param;en;ru\na;Hello;Привет\n', 'Привет'],
    ['values.yaml', 1254, '- { lang: tr, param: a, value: Işığı }', 'Işığı'],
    ['values.json', 1253, '[{ "param": "a", "el": "Καλημέρα" }]', 'Καλημέρα'],
    ['pages.tsv', 1257, 'pageId\tlang\tinternalId\ttitle\nlt\tlt\t1\tAčiū\n', 'Ačiū'],
    ['redirects.csv', 1250, 'from,to\n/łódź,pl/miasto\n', '/łódź'],
  ])('of %s is Windows-%i, by its rows', async (name, number, content, text) => {
    const { rows, warnings } = await tableFile(name, iconv.encode(content, `windows-${number}`));
    expect(Object.values(rows.at(-1))).toContain(text);
    expect(warnings).toEqual([expect.stringContaining(`it was read as Windows-${number}.`)]);
  });

  test('is not guessed where the languages disagree', async () => {
    await expect(tableFile('values.csv', iconv.encode('param,fr,cs\na,crème,è\n', 'windows-1252'))).rejects.toThrow(
      'different code pages: Windows-1252 for "fr", Windows-1250 for "cs". Save it as UTF-8.',
    );
  });
});

test.each([
  ['values.csv', 'lang,param,value\nen,a, "x, y" \nen,b, bare \nen,c,5" nail\n', ['x, y', ' bare ', '5" nail']],
  ['values.tsv', 'lang\tparam\tvalue\nen\ta\t"open\nen\tb\tnext\n', ['"open', 'next']],
  ['values.json', '[{ "lang": "en", "param": "a", "value": 007 }]', ['007']],
])('%s is read as people type it', async (name, content, values) => {
  expect((await tableFile(name, content)).rows.map(({ value }) => value)).toEqual(values);
});
