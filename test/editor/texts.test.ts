import fs from 'node:fs';
import { expect, test } from 'vitest';
import { Translations } from '../../src/editor/texts/translations.js';
import { ROOT } from '../support/cli.js';

const FOLDER = `${ROOT}src/editor/`;
const read = (file) => fs.readFileSync(FOLDER + file, 'utf8');
const english = JSON.parse(read('texts/en.json'));
const placeholders = (texts) => Object.entries(texts).map(([key, text]) => [key, text.match(/\{\w+\}/g)?.sort()]);

test.each(new Translations().languages.all.map(({ lang }) => lang))(
  '%s has every text, with its placeholders',
  (lang) => {
    expect(placeholders(JSON.parse(read(`texts/${lang}.json`)))).toEqual(placeholders(english));
  },
);

test('every text that a template or a screen names exists', () => {
  const groups = [...new Set(Object.keys(english).map((key) => key.split('.')[0]))].join('|');
  const named = fs
    .readdirSync(FOLDER, { recursive: true })
    .filter((file) => /\.(ts|tmpl)$/.test(file))
    .flatMap((file) => [...read(file).matchAll(new RegExp(`TMPL_VAR t\\.([\\w.]+)|'((?:${groups})\\.\\w+)'`, 'g'))])
    .map(([, inTemplate, inCode]) => inTemplate ?? inCode);
  expect(named.length).toBeGreaterThan(200);
  expect(named.filter((key) => !(key in english) && key !== 'page.tmpl')).toEqual([]);
});

test('numbers and the names of languages are in the language of the interface', () => {
  const german = new Translations().choose(['de-AT']);
  expect(german.say('tree.children', { count: 100_000 })).toBe('100.000 Unterseiten');
  expect([german.languageName('fr'), german.languageName('no tag')]).toEqual(['Französisch', 'no tag']);
});
