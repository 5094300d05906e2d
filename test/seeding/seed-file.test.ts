import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { SeedFile } from '../../src/seeding/files/seed-file.js';
import { folder } from '../support/folder.js';

function seedFile(bytes) {
  const file = path.join(folder({ 'a.md': bytes }), 'a.md');
  return new SeedFile(file, 'seeds/a.md', fs.statSync(file));
}

test.each([
  ['utf-8', ''],
  ['utf-8', '\ufeff'],
  ['utf-16le', '\ufeff'],
  ['utf-16be', ''],
  ['utf-32le', '\ufeff'],
  ['windows-1252', ''],
])('a rewritten file stays in %s, with its mark %j and its line ends', (encoding, mark) => {
  for (const [a, b, c] of [
    ['\n', '\n', '\n'],
    ['\r\n', '\r\n', '\r\n'],
    ['\r', '\r', '\r'],
    ['\r\n', '\n', '\r\r\n'],
  ]) {
    const file = seedFile(iconv.encode(`${mark}Grüße${a}old${b}kept${c}last`, encoding));
    const bytes = file.rewritten(file.text().replace('old', 'né').replace('kept\n', 'kept\nadded\n'));
    expect(bytes).toEqual(iconv.encode(`${mark}Grüße${a}né${b}kept${c}added${c}last`, encoding));
  }
});

test('a rewritten file reads as the edited text, whatever its line ends', () => {
  const line = fc.constantFrom('', 'a', 'b', 'é');
  const original = fc.array(fc.tuple(line, fc.constantFrom('\n', '\r\n', '\r'))).map((lines) => lines.flat().join(''));
  const any = seedFile('');
  const holds = fc.property(original, fc.array(line), (before, lines) => {
    const file = any.withBytes(Buffer.from(before));
    expect(file.rewritten(file.text()).toString()).toBe(before);
    expect(file.withBytes(file.rewritten(lines.join('\n'))).text()).toBe(lines.join('\n'));
  });
  fc.assert(holds, { seed: 16, numRuns: 500 });
});

test('a byte that the code page lacks stays in an untouched line', () => {
  const start = 'caf\xe9 cr\xe8me br\xfbl\xe9e \x81\n';
  const file = seedFile(Buffer.from(`${start}old\n`, 'latin1'));
  expect(file.rewritten(file.text().replace('old', 'new')).toString('latin1')).toBe(`${start}new\n`);
});

test('a character that the code page lacks is refused', () => {
  const file = seedFile(iconv.encode('Łódź\n', 'windows-1250'));
  expect(file.rewritten(`${file.text(['pl'])}żółć`)).toEqual(iconv.encode('Łódź\nżółć', 'windows-1250'));
  expect(() => file.rewritten('Łódź 🌙\n')).toThrow(
    'seeds/a.md: The file is saved in Windows-1250, which has no "🌙". Save it as UTF-8',
  );
});

test.each([
  ['pl', 'windows-1250', 'Zażółć gęślą jaźń'],
  ['cs', 'windows-1250', 'Příliš žluťoučký kůň'],
  ['sr-Latn', 'windows-1250', 'Đačko veče'],
  ['sr', 'windows-1251', 'Добро вече'],
  ['uk_UA', 'windows-1251', 'Привіт, світе'],
  ['el', 'windows-1253', 'Καλημέρα κόσμε'],
  ['tr', 'windows-1254', 'Işığı söndür'],
  ['he', 'windows-1255', 'שלום עולם'],
  ['ar', 'windows-1256', 'مرحبا بالعالم'],
  ['lt', 'windows-1257', 'Ačiū, žmogau'],
  ['th', 'windows-874', 'สวัสดีชาวโลก'],
  ['et', 'windows-1252', 'Šokolaad ja õun'],
  ['ja', 'windows-1252', '© 2025'],
])('text in %s is read from %s', (lang, codePage, text) => {
  const file = seedFile(iconv.encode(text, codePage));
  expect([file.text([lang]), file.codePage]).toEqual([text, codePage]);
});

test.each([
  ['ru', 'koi8-r', 'Привет, Москва'],
  ['sr', 'windows-1250', 'Đačko veče'],
  ['pl', 'windows-1251', 'Привет, Москва'],
  ['ja', 'shift_jis', 'アクセス案内'],
])('text that is said to be %s and is in %s is refused', (lang, codePage, text) => {
  expect(() => seedFile(iconv.encode(text, codePage)).text([lang])).toThrow('cannot be told from its languages');
});
