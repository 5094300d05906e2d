import { stringify as csv } from 'csv-stringify/sync';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { stringify as yaml } from 'yaml';
import { toCell } from '../../../src/seeding/files/tables/spreadsheet-text.js';
import { editTableFile } from '../../../src/seeding/pulling/tables/edit-table-file.js';
import { tableFile } from '../table-file.js';

const LANGUAGES = ['en', 'de', 'pt-BR'];
const PIECES = [
  'a',
  'é',
  ' ',
  '\n',
  '"',
  "'",
  ',',
  ';',
  '\t',
  ': ',
  ' #',
  '=',
  '-',
  '}',
  ']',
  '\\',
  '//',
  'null',
  '007',
  '$&',
];
const text = (pieces) => fc.array(fc.constantFrom(...pieces), { maxLength: 4 }).map((parts) => parts.join(''));
const newValue = fc.option(text([...PIECES, '\r', '\\N', '\u2028', '🌙']));

const separated = (options, top = '') => ({
  top: (names) => top + csv([names], options),
  record: (record) => csv([Object.values(record).map(toCell)], options),
});
const listed = (record) => ({ top: () => '# Texts\n', record: (cells, n) => `# note ${n}\n${record(cells)}` });
const bracketed = (record, comma = '') => ({
  top: () => '[\n',
  record: (cells, _, isLast) => `  ${record(cells)}${isLast ? comma : ','}\n`,
  bottom: ']\n',
});
const flow = (cells) =>
  `{ ${Object.entries(cells)
    .map(([name, cell]) => `${name}: ${JSON.stringify(cell)}`)
    .join(', ')} }`;

/** Each style writes a file as its top, one piece of text for each record, and its bottom. */
const STYLES = [
  ['CSV', 'csv', separated({})],
  ['CSV with a title and quotes', 'csv', separated({ delimiter: ';', quoted: true }, 'Our texts\n\n')],
  ['TSV', 'tsv', separated({ delimiter: '\t' })],
  ['YAML', 'yaml', listed((cells) => yaml([cells], { nullStr: '', blockQuote: false }))],
  [
    'YAML with blocks',
    'yaml',
    listed((cells) => yaml([cells], { blockQuote: Object.values(cells).every((cell) => !/^\s|\n\s/.test(cell)) })),
  ],
  ['YAML in braces', 'yaml', listed((cells) => `  - ${flow(cells)} # checked\n`)],
  ['YAML in brackets', 'yaml', bracketed(flow)],
  ['JSON', 'json', bracketed((cells) => JSON.stringify(cells))],
  ['indented JSON', 'json', bracketed((cells) => JSON.stringify(cells, null, 2).replaceAll('\n', '\n  '), ',')],
];

const edit = fc.oneof(
  { arbitrary: fc.constant('keep'), weight: 3 },
  { arbitrary: fc.constant('remove'), weight: 1 },
  { arbitrary: fc.record({ value: newValue, internalId: fc.nat(9) }, { requiredKeys: ['value'] }), weight: 2 },
);
const scenario = fc.record({
  isWide: fc.boolean(),
  texts: fc.array(fc.tuple(text(PIECES), fc.option(text(PIECES))), { minLength: 1, maxLength: 4 }),
  edits: fc.array(edit, { minLength: 8, maxLength: 8 }),
  add: fc.array(
    fc.record({ lang: fc.constantFrom(...LANGUAGES), param: fc.constantFrom('p0', 'p1', 'new'), value: newValue }),
    { maxLength: 3 },
  ),
  end: fc.constantFrom('\n', '\r\n'),
  endsOpen: fc.boolean(),
  encoding: fc.constantFrom('utf-8', 'utf-16'),
});

const sorted = (rows) =>
  rows.map(({ lang, internalId, param, value }) => JSON.stringify([lang, internalId, param, value])).sort();

test.each(STYLES)(
  '%s reads as the wanted rows after any edits, and keeps its other lines',
  async (_, extension, style) => {
    const holds = fc.asyncProperty(scenario, async ({ isWide, texts, edits, add, end, endsOpen, encoding }) => {
      const records = texts.map(([en, de], n) =>
        isWide ? { param: `p${n}`, en, de } : { lang: 'en', param: `p${n}`, value: de },
      );
      const top = style.top(Object.keys(records[0]));
      const pieces = records.map((record, n) => style.record(record, n, n === records.length - 1));
      const whole = (top + pieces.join('') + (style.bottom ?? '')).slice(0, endsOpen ? -1 : undefined);
      const name = `values.${extension}`;
      const { file, given } = await tableFile(name, iconv.encode(whole.replaceAll('\n', end), encoding));

      const [change, remove] = [
        new Map(),
        new Set(given.map(({ index }) => index).filter((index) => edits[index] === 'remove')),
      ];
      for (const { index } of given) if (typeof edits[index] === 'object') change.set(index, edits[index]);
      const bytes = await editTableFile(file, { change, remove, add });

      const after = await tableFile(name, bytes);
      const kept = given
        .filter(({ index }) => !remove.has(index))
        .map(({ row, index }) => ({ ...row, ...change.get(index) }));
      expect(sorted(after.rows)).toEqual(sorted([...kept, ...add]));
      expect(after.file.whyUnread()).toBeUndefined();

      const touched = given.filter(({ index }) => edits[index] !== 'keep').map(({ row }) => row);
      const touchedNames = new Set([...touched, ...(isWide ? add : [])].map(({ param }) => param));
      const untouched = pieces.filter((_, n) => !touchedNames.has(`p${n}`));
      const result = iconv.decode(bytes, encoding);
      let at = 0;
      // The header may gain a column, and the last row of a list gains or loses its comma.
      for (const piece of [top, ...untouched].map((lines) => lines.replace(/,?\n$/, '').replaceAll('\n', end))) {
        expect(result.slice(at)).toContain(piece);
        at = result.indexOf(piece, at) + piece.length;
      }
    });
    await fc.assert(holds, { seed: 16, numRuns: 100 });
  },
);

test.each(STYLES)('in %s, one changed cell is one changed line', async (_, extension, style) => {
  const records = ['a', 'b', 'c'].map((param) => ({ param, en: `old ${param}`, de: 'alt' }));
  const before =
    style.top(['param', 'en', 'de']) +
    records.map((record, n) => style.record(record, n, n === 2)).join('') +
    (style.bottom ?? '');
  const { file } = await tableFile(`values.${extension}`, before);
  const bytes = await editTableFile(file, { change: new Map([[2, { value: 'new' }]]), remove: new Set(), add: [] });
  expect(String(bytes)).toBe(before.replace('old b', 'new'));
});
