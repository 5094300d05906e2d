import fs from 'node:fs';
import { expect, test } from 'vitest';
import { ROOT } from './support/cli.js';
import { openSite } from './support/site.js';

// Each name here is a promise for good. Add one with care, and never take one away.

const SUBPATHS = {
  '.': {
    values: 'Html PageLookup PageLookupError RequestText Template anyName pageLookupPlugin',
    types: `CustomTag ErrorCode Handler Hooks Page PageContext PageLookupPluginOptions SearchOptions SearchResult SiteConfig SmartObjectContext
      TemplateDriver TemplateOptions TemplatePlugin`,
  },
  './forms': {
    values: 'DateTimeMenu menu options popupMenu',
    types: 'Choice DateItem DateOptions OptionGroup SelectMenu',
  },
  './engines': {
    values: 'driverFor eztEngine liquidEngine texthonEngine',
    types: 'CompiledTemplate Engine LoadedTemplate TemplateDriver TemplateRequest',
  },
};

const words = (text) => text.split(/\s+/).sort();
const members = (object) =>
  Object.getOwnPropertyNames(object)
    .filter((name) => name !== 'constructor')
    .sort();
const { exports } = JSON.parse(fs.readFileSync(`${ROOT}package.json`, 'utf8'));

test('the package has these subpaths', () => {
  expect(Object.keys(exports)).toEqual([...Object.keys(SUBPATHS), './package.json']);
});

test.each(Object.keys(SUBPATHS))('%s exports these names', async (subpath) => {
  const source = ROOT + exports[subpath].default.replace('./dist/', '').replace(/js$/, 'ts');
  const { values, types } = SUBPATHS[subpath];
  expect(Object.keys(await import(source)).sort()).toEqual(words(values));
  const listed = [...fs.readFileSync(source, 'utf8').matchAll(/\{([^}]*)\}/g)].flatMap(([, names]) =>
    names.match(/\w+/g),
  );
  expect(listed.filter((name) => name !== 'type').sort()).toEqual(words(`${values} ${types}`));
});

test('the classes have these members', async () => {
  const { PageLookup, Template } = await import('../src/index.js');
  expect(members(PageLookup.prototype)).toEqual(words('close lookup search'));
  expect(members(Template.prototype)).toEqual(
    words(
      'addPlugin clearParams clearPlugins filename header native notes offer output param query references render uses',
    ),
  );
  const { dir, database } = await openSite();
  const site = await PageLookup.open({ site: dir, database: database.url });
  const page = await site.lookup('en');
  await site.close();
  expect([...members(page), ...members(Object.getPrototypeOf(page))].sort()).toEqual(
    words('fields headers internalId lang pageId render status template'),
  );
});
