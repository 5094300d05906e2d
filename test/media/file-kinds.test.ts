import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { checkUpload } from '../../src/content/media/check-upload.js';
import { kindOf } from '../../src/media/file-kinds.js';
import { PDF } from '../support/media.js';

const padded = (start) => Buffer.concat([Buffer.from(start, 'latin1'), Buffer.alloc(64)]);
const zip = (parts) =>
  Buffer.from(zipSync(Object.fromEntries(parts.map(([name, text = '']) => [name, Buffer.from(text)])), { level: 0 }));
const oldOffice = (stream) =>
  Buffer.concat([padded('\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1'), Buffer.from(stream, 'utf16le')]);

test.each([
  ['jpg', padded('\xff\xd8\xff\xe1')],
  ['gif', padded('GIF89a')],
  ['webp', padded('RIFF\n\0\0\0WEBPVP8L')],
  ['avif', padded('\0\0\0\x1cftypavif')],
  ['avif', padded('\0\0\0\x1cftypmif1\0\0\0\0mif1avif')],
  ['svg', Buffer.from('\ufeff<?xml version="1.0"?>\r\n<!-- a > b -->\n<!DOCTYPE svg [<!ENTITY a "b">]>\n<svg>')],
  ['pdf', PDF],
  ['docx', zip([['[Content_Types].xml'], ['word/document.xml']])],
  ['xlsx', zip([['xl/workbook.xml']])],
  ['pptx', zip([['ppt/presentation.xml']])],
  ['ods', zip([['mimetype', 'application/vnd.oasis.opendocument.spreadsheet']])],
  ['doc', oldOffice('WordDocument')],
  ['xls', oldOffice('Workbook')],
  ['mp3', padded('ID3\x04')],
  ['mp3', padded('\xff\xfb\x90')],
  ['wav', padded('RIFF\0\0\0\0WAVEfmt ')],
  ['m4a', padded('\0\0\0\x20ftypM4A ')],
  ['mp4', padded('\0\0\0\x20ftypisom')],
  ['webm', padded('\x1a\x45\xdf\xa3\x9f\x42\x82\x84webm')],
])('%s is known by its content', (extension, bytes) => {
  expect(kindOf(bytes)?.extension).toBe(extension);
});

test('other files are refused by name, and HEIC with advice', () => {
  for (const bytes of [padded('<html>GIF89a<svg>'), padded('8BPS'), padded('KEY=1'), zip([['a.txt']])]) {
    expect(() => checkUpload(bytes, 'a.png')).toThrow('a.png: This is no PNG');
  }
  expect(() => checkUpload(padded('\0\0\0\x1cftypheic'), 'a.jpg')).toThrow(/^a\.jpg: .*HEIC.*as JPEG/);
});

test.each([
  ['C:\\Users\\ana\\Preise 2026.PDF', 'Preise 2026.pdf'],
  ['a"b\r\n.exe', 'a_b__.pdf'],
  ['.pdf', 'file.pdf'],
  [`${'字'.repeat(300)}.pdf`, `${'字'.repeat(66)}.pdf`],
])('the download of %j is called %j', (file, filename) => {
  expect(checkUpload(PDF, file).filename).toBe(filename);
});
