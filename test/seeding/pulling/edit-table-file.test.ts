import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { editTableFile } from '../../../src/seeding/pulling/tables/edit-table-file.js';
import { newTableFile } from '../../../src/seeding/pulling/tables/new-table-file.js';
import { tableFile } from '../table-file.js';
import { workbook } from '../workbook.js';

async function edited(name, content, edits) {
  const { change = {}, remove = [], add = [] } = edits;
  const changes = new Map(Object.entries(change).map(([index, row]) => [Number(index), row]));
  return editTableFile((await tableFile(name, content)).file, { change: changes, remove: new Set(remove), add });
}

const text = (lang, param, value) => ({ lang, internalId: null, param, value });

test.each([
  [
    'keeps a title, the header and quotes',
    'values.csv',
    'Texts\r\nLang;Param;Value\r\nen;"a";"old"\r\nen;b;x',
    { change: { 0: { value: 'new' } } },
    'Texts\r\nLang;Param;Value\r\nen;"a";"new"\r\nen;b;x',
  ],
  [
    'keeps a formula from running',
    'values.csv',
    'lang,param,value\nen,a,x\nen,b,x\n',
    { change: { 0: { value: '=1+1' }, 1: { value: 'a;=1' } } },
    'lang,param,value\nen,a,\'=1+1\nen,b,"a;=1"\n',
  ],
  [
    'adds a row to its language',
    'values.csv',
    'lang,param,value\nen,a,1\nen,b,2\nde,a,3\n',
    { add: [text('en', 'c', '4')] },
    'lang,param,value\nen,a,1\nen,b,2\nen,c,4\nde,a,3\n',
  ],
  [
    'adds a row to its name',
    'values.csv',
    'lang,param,value\nen,a,1\nde,a,2\nen,b,3\n',
    { add: [text('fr', 'a', '4')] },
    'lang,param,value\nen,a,1\nde,a,2\nfr,a,4\nen,b,3\n',
  ],
  [
    'fills and adds language columns',
    'values.tsv',
    'param\ten\tDE\na\tA\t\nb\tB\tBe\n',
    { add: [text('de', 'a', 'Ah'), text('fr', 'a', 'À')] },
    'param\ten\tDE\tfr\na\tA\tAh\tÀ\nb\tB\tBe\n',
  ],
  [
    'renames a wide row in place',
    'values.csv',
    'param,en,de\na,A,Ah\nb,B,Be\n',
    { change: { 0: { param: 'z' }, 1: { param: 'z' } } },
    'param,en,de\nz,A,Ah\nb,B,Be\n',
  ],
  [
    'finds a column by its other spelling',
    'pages.csv',
    'Page ID,lang,Internal ID,Sub Title\nen,en,1,a\n',
    { change: { 0: { pageId: 'en/x', Sub_Title: 'b' } } },
    'Page ID,lang,Internal ID,Sub Title\nen/x,en,1,b\n',
  ],
  [
    'hides no other page with a new priority column',
    'structure.csv',
    'internalId\n1\n2\n',
    { change: { 0: { priority: null } } },
    'internalId,priority\n1,\n2,0.5\n',
  ],
  [
    'spells out a date that became ambiguous',
    'structure.csv',
    'internalId,lastmod\n1,4/30/2025\n2,04/03/2025\n',
    { remove: [0] },
    'internalId,lastmod\n2,2025-04-03\n',
  ],
  ['starts an empty file', 'redirects.csv', '', { add: [{ from: '/a', to: 'en/b' }] }, 'from,to\n/a,en/b\n'],
  [
    'keeps comments and quotes',
    'lang.yaml',
    "# ours\n- lang: en # first\n  name: 'Eng' # short\n",
    { change: { 0: { name: "it's", fallback: 'de' } } },
    "# ours\n- lang: en # first\n  name: 'it''s' # short\n  fallback: de\n",
  ],
  [
    'writes out an alias whose anchor changes',
    'lang.yaml',
    '- { lang: en, a: &x one }\n- { lang: de, a: *x }\n',
    { change: { 0: { a: 'two' } } },
    '- { lang: en, a: &x two }\n- { lang: de, a: one }\n',
  ],
  [
    'changes one line of a block',
    'lang.yaml',
    '- lang: en\n  a: | # long\n    one\n    two\n',
    { change: { 0: { a: 'one\nthree\n' } } },
    '- lang: en\n  a: | # long\n    one\n    three\n',
  ],
  ['leaves an empty list', 'redirects.yaml', '- from: a\n  to: b\n', { remove: [0] }, '[]\n'],
  [
    'fills an empty list',
    'redirects.yaml',
    '# old\n[]\n',
    { add: [{ from: 'a', to: 'b' }] },
    '# old\n- from: a\n  to: b\n',
  ],
  [
    'keeps one value column',
    'values.yaml',
    '- { lang: en, param: a, value: x }\n- { lang: en, param: b }\n',
    { remove: [0] },
    '- { lang: en, param: b, value: null }\n',
  ],
  [
    'keeps commas right',
    'lang.json',
    '[\n  {"lang":"en"}, // ours\n  {"lang":"de"}\n]\n',
    { remove: [1], add: [{ lang: 'fr' }] },
    '[\n  {"lang":"en"}, // ours\n  {"lang":"fr"}\n]\n',
  ],
])('an edit %s', async (_, name, before, edits, after) => {
  expect(String(await edited(name, before, edits))).toBe(after);
});

test('an edit keeps the code page, and refuses a letter that it lacks', async () => {
  const saved = (value) => iconv.encode(`lang,param,value\r\npl,a,Łódź\r\npl,b,${value}\r\n`, 'windows-1250');
  expect(await edited('values.csv', saved('x'), { change: { 1: { value: 'żółć' } } })).toEqual(saved('żółć'));
  await expect(edited('values.csv', saved('x'), { change: { 1: { value: 'Ж' } } })).rejects.toThrow('has no "Ж"');
});

test('an edit that the file cannot hold is refused', async () => {
  const padded = edited('values.csv', 'lang, param, value\nen, a, x\n', { change: { 0: { value: ' y' } } });
  await expect(padded).rejects.toThrow('by hand:\n  row 2: set value to " y"');
  const dated = edited('structure.csv', 'internalId\n1\n2\n', { change: { 0: { lastmod: '2025-04-30' } } });
  await expect(dated).rejects.toThrow('would take the dates of the other pages away');
});

test('for a workbook, the cells to change by hand are listed', async () => {
  const bytes = workbook({
    Texts: [
      ['param', 'en', 'de'],
      ['a', 'A', 'Ah'],
    ],
  });
  const edits = { change: { 1: { value: 'Oh' } }, remove: [0], add: [{ lang: 'en', param: 'b', value: 'B' }] };
  await expect(edited('values.xlsx', bytes, edits)).rejects.toThrow(
    'row 2: empty the cell under "en"\n  row 2: set de to "Oh"\n  add a row: set lang to "en", param to "b", value to "B"',
  );
});

test.each([
  ['lang.csv', '\ufefflang;name\r\nen;x\r\n', 'redirects.csv', '\ufefffrom;to\r\n/ü;en\r\n'],
  ['lang.csv', iconv.encode('lang,name\nru,Русский\n', 'windows-1251'), 'redirects.csv', '\ufefffrom,to\n/ü,en\n'],
  ['lang.json', '[]', 'redirects.json', '[\n  { "from": "/ü", "to": "en" }\n]\n'],
  ['lang.yml', '- lang: en\r\n', 'redirects.yml', '- from: /ü\r\n  to: en\r\n'],
  ['', '', 'redirects.yaml', '- from: /ü\n  to: en\n'],
])('case %#: a new file is in the style of %j', async (name, content, wantedName, wanted) => {
  const like = name ? (await tableFile(name, content)).file : undefined;
  const { file, bytes } = newTableFile('redirects', [{ from: '/ü', to: 'en', lang: null }], like);
  expect([file, String(bytes)]).toEqual([`seeds/${wantedName}`, wanted]);
});
