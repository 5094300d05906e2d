import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { anyName } from '../../src/template/any-name.js';
import { Html, RequestText } from '../../src/template/marked-text.js';
import { writeFiles } from '../support/folder.js';
import { serveSite, tree } from '../support/site.js';
import { LANGUAGES } from './languages.js';

describe.each(LANGUAGES)('$name', (language) => {
  const { name: engine, extension, file, print, raw, call, each, eachOf, including, unclosed } = language;
  const template = `page${extension}`;
  const shared = { lang: 'en', internalId: null };
  const rows = {
    ...tree({
      1: {
        template,
        en: { pageId: 'en', title: 'A & B', body: '*hi*', bodyFormat: 'markdown', note: 'secret' },
        de: 'de',
      },
      2: { template, en: 'en/two' },
      404: { template: `404${extension}`, priority: null, en: 'en/404' },
    }),
    values: [{ ...shared, param: 'motto', value: '<Go>' }],
    loops: ['x', 'y'].map((value, rank) => ({ ...shared, loopName: 'links', lineage: '', rank, param: 'text', value })),
  };

  /** A served site whose pages use `page`. The keys of `others` are names without the extension. */
  async function serve(page, { others = {}, config = {}, escaped = true } = {}) {
    const texts = Object.entries({ page, 404: file(print('pagelookup_message')), ...others });
    const served = await serveSite({
      rows,
      files: Object.fromEntries(texts.map(([name, text]) => [`templates/${name}${extension}`, text])),
      config: { engines: { [extension]: { engine, escape: escaped } }, templateSuffix: extension, ...config },
    });
    const load = async () => served.site.templates.load(template, served.site.locations.settingsFor('en'));
    return { ...served, load, text: async (url = '/en') => (await served.get(url)).body };
  }
  const shown = async (text, options?) => (await serve(file(text), options)).text();
  const driver = async (text, options?) => (await (await serve(file(text), options)).load()).create();

  describe('smart objects', () => {
    test('the built-in ones answer names, getters and calls', async () => {
      const parts = [
        print('value.motto'),
        print('href.self'),
        call('href', 'translate', 'de'),
        call('href', 'refer', 2),
        each('loop.links', 'text'),
        eachOf('menu', 'structure', ['title'], 'title'),
      ];
      expect(await shown(parts.join('|'))).toBe('&lt;Go&gt;|/en|de|en/two|x;y;|A &amp; B;EN/TWO;');
    });

    test('what is missing prints as nothing', async () => {
      const parts = [
        print('nope'),
        print('nope.a.b'),
        print('value.nope'),
        each('loop.nope', 'text'),
        call('href', 'translate', 'it'),
      ];
      expect(await shown(parts.join('|'))).toBe('||||');
    });

    test("a site's own may be asynchronous, and is created only if the template names it", async () => {
      class Shop {
        #rate = 2;
        get owner() {
          return Promise.resolve({ name: 'Ann' });
        }
        async price(count, unit) {
          return `${count * this.#rate} ${unit}`;
        }
      }
      const unused = vi.fn();
      const echo = () => ({ [anyName]: async (name, args) => `${name}(${args})` });
      const parts = [
        print('shop.owner.name'),
        call('shop', 'price', 3, { name: 'title' }),
        call('echo', 'hi', 1, 'a'),
        print('echo.ho'),
      ];
      expect(await shown(parts.join('|'), { config: { objects: { shop: Shop, echo, unused } } })).toBe(
        'Ann|6 A &amp; B|hi(1,a)|ho()',
      );
      expect(unused).not.toHaveBeenCalled();
    });

    test('form menus print as HTML', async () => {
      const text =
        call('select', 'options', 'a,b', 'b') + call('datetime', 'minuteMenu', 0, 'html=options', 'minuteIncrement=59');
      expect(await shown(text)).toBe(
        '<option value="a">a</option>\n<option selected="selected" value="b">b</option>\n' +
          '<option selected="selected" value="00">00</option>\n<option value="59">59</option>\n',
      );
    });
  });

  test('hooks run around loading and output', async () => {
    const hooks = {
      beforeLoad: (choice) => Object.assign(choice, { name: `other${extension}` }),
      afterLoad: (loaded) => loaded.offer({ asked: `${loaded.uses('asked')},${loaded.uses('spare')}`, spare: 1 }),
      beforeOutput: (loaded) => loaded.param('title', loaded.param('title').toLowerCase()),
      afterOutput: (text) => `(${text})`,
    };
    const others = { other: file(`${print('asked')} ${print('title')}`) };
    expect(await shown('', { others, config: { hooks } })).toBe('(true,false a &amp; b)');
  });

  describe('components', () => {
    const components = { card: ({ template: card, args }) => card.param({ who: args.join('+') }), ring: () => {} };

    test('take arguments, and are escaped once', async () => {
      const others = { card: file(`<i>${print('who')}</i>`) };
      expect(await shown(call('embed', 'card', { name: 'title' }, 7), { others, config: { components } })).toBe(
        '<i>A &amp; B+7</i>',
      );
    });

    test('a cycle is an error', async () => {
      const ring = file(print('embed.ring'));
      const { get, logged } = await serve(ring, { others: { ring }, config: { components } });
      expect((await get('/en')).statusCode).toBe(500);
      expect(JSON.stringify(logged)).toContain('A component embeds itself: ring → ring');
    });
  });

  describe('escaping', () => {
    test('is on for pages, but not for HTML or where the template opts out', async () => {
      expect(await shown(`${print('title')}|${raw('title')}|${print('body')}`)).toBe(
        'A &amp; B|A & B|<p><em>hi</em></p>\n',
      );
    });

    test.each([true, false])("a visitor's text is escaped exactly once with escape: %s", async (escaped) => {
      const served = await serve(file(`${print('q')}|${raw('q')}|${print('plain')}|${print('html')}`), { escaped });
      const filled = (await served.load()).create();
      filled.param({ q: new RequestText('<&'), plain: '<', html: new Html('<b>') });
      expect(filled.output()).toBe(`&lt;&amp;|&lt;&amp;|${escaped ? '&lt;' : '<'}|<b>`);
      expect(await served.text('/en/%3Cb%3E')).toBe('en/&lt;b&gt;');
    });
  });

  describe('the driver', () => {
    test('gets, sets and clears parameters', async () => {
      const filled = await driver(`${print('a')},${print('b')}`);
      filled.param('a', 1);
      filled.param(new Map([['b', 0]]));
      filled.offer({ spare: 1 });
      expect([filled.param('a'), filled.output(), filled.filename]).toEqual([1, '1,0', template]);
      expect(filled.native).toBeTypeOf('object');
      filled.clearParams();
      expect([filled.param(), filled.param('a'), await filled.render()]).toEqual([['a', 'b'], undefined, ',']);
      expect(() => filled.param(7)).toThrow(expect.objectContaining({ code: 'TEMPLATE_PARAM' }));
    });

    test('render waits for a promise, and output refuses it', async () => {
      const filled = await driver(print('a') + print('b.c'));
      for (const values of [
        { a: Promise.resolve(1), b: { c: 2 } },
        { a: () => 1, b: { c: Promise.resolve(2) } },
      ]) {
        filled.param(values);
        expect(await filled.render()).toBe('12');
        expect(() => filled.output()).toThrow(
          expect.objectContaining({ code: 'TEMPLATE_ASYNC', line: expect.any(Number) }),
        );
      }
    });

    test('two concurrent renders do not share values', async () => {
      const loaded = await (await serve(file(each('list', 'n')))).load();
      const fill = (n) => {
        const filled = loaded.create();
        filled.param({ list: [{ n: Promise.resolve(n) }, { n }] });
        return filled.render();
      };
      expect(await Promise.all([fill(1), fill(2)])).toEqual(['1;1;', '2;2;']);
    });

    test('a failing object is reported at its tag', async () => {
      const filled = await driver(`\n${call('shop', 'price', 1)}`);
      filled.param({ shop: { price: () => Promise.reject(new Error('no stock')) } });
      await expect(filled.render()).rejects.toMatchObject({
        code: 'TEMPLATE_RUNTIME',
        message: expect.stringMatching(/page\.\w+:\d:\d+: no stock\n.*price.*\n.*\^/),
      });
    });
  });

  describe('includes', () => {
    const part = `parts/part${extension}`;

    test('count for smart objects and for what the API shows', async () => {
      const others = { 'parts/part': file(`note ${print('title')} ${print('value.motto')}`) };
      const { text, get } = await serve(including(part), { others });
      expect(await text()).toBe('note A &amp; B &lt;Go&gt;');
      expect((await get('/api/lookup/en')).json().fields).toEqual({ title: 'A & B' });
    });

    test('are followed when they change', async () => {
      const { text, dir } = await serve(including(part), { others: { 'parts/part': file('old') } });
      expect(await text()).toBe('old');
      writeFiles(dir, { [`templates/${part}`]: file('newer') });
      await expect.poll(text, { timeout: 10_000 }).toBe('newer');
    });

    test('a syntax error shows its line, a caret and the chain', async () => {
      const { load } = await serve(including(part), { others: { 'parts/part': file(`text\n${unclosed}`) } });
      await expect(load()).rejects.toMatchObject({
        code: 'TEMPLATE_SYNTAX',
        column: 1,
        message: expect.stringMatching(/part\.\w+:\d:1: .*\n.*if.*\n +\| \^\n {2}included from .*page\.\w+:1:\d+$/i),
      });
    });

    test('a missing one is named', async () => {
      const { load } = await serve(including(`parts/prat${extension}`), { others: { 'parts/part': file('') } });
      await expect(load()).rejects.toMatchObject({
        code: 'TEMPLATE_NOT_FOUND',
        line: 1,
        message: expect.stringContaining('Did you mean'),
      });
    });

    test.each(['..', 'an absolute path', 'a link'])('cannot leave the folder by %s', async (way) => {
      const { load, dir } = await serve('', { others: { '../outside': file('outside') } });
      const outside = path.join(dir, `outside${extension}`);
      fs.symlinkSync(outside, path.join(dir, `templates/link${extension}`));
      const name = { '..': `../outside${extension}`, 'an absolute path': outside, 'a link': `link${extension}` }[way];
      writeFiles(dir, { [`templates/${template}`]: including(name) });
      await expect(load()).rejects.toMatchObject({ code: 'TEMPLATE_FORBIDDEN', line: 1 });
    });
  });

  test('a file over 8 MB is refused', async () => {
    const { load } = await serve(file('x'.repeat(8 * 1024 * 1024 + 1)));
    await expect(load()).rejects.toMatchObject({ code: 'LIMIT_EXCEEDED' });
  });

  test('a file may have a byte-order mark, or be UTF-16 or Windows-1252', async () => {
    const text = file(`Grüße ${print('title')}`);
    for (const bytes of [`\ufeff${text}`, Buffer.from(`\ufeff${text}`, 'utf16le'), Buffer.from(text, 'latin1')]) {
      expect(await (await serve(bytes)).text()).toBe('Grüße A &amp; B');
    }
  });
});

test('ezt and Liquid need no config, and Texthon must be turned on', async () => {
  const pages = {
    1: { template: 'a.ezt', en: 'a' },
    2: { template: 'b.liquid', en: 'b' },
    3: { template: 'c.texthon', en: 'c' },
  };
  const files = {
    'templates/a.ezt': '[title]',
    'templates/b.liquid': '{{ title }}',
    'templates/c.texthon': '#template main\n#end template',
  };
  const { get, logged } = await serveSite({ rows: tree(pages), files });
  expect([(await get('/a')).body, (await get('/b')).body, (await get('/c')).statusCode]).toEqual(['A', 'B', 500]);
  expect(JSON.stringify(logged)).toContain('Texthon templates run code');
});

test.each([
  ['ezt', '[include title]', '[value.motto] [note]'],
  ['liquid', '{% include title %}', '{{ value.motto }} {{ note }}'],
])(
  'in %s, a file that a column names is filled and watched, but opens no field to the API',
  async (kind, page, part) => {
    const { get, dir } = await serveSite({
      rows: {
        ...tree({ 1: { template: `page.${kind}`, en: { pageId: 'en', title: `part.${kind}`, note: 'secret' } } }),
        values: [{ lang: 'en', internalId: null, param: 'motto', value: 'Go' }],
      },
      files: { [`templates/page.${kind}`]: page, [`templates/part.${kind}`]: part },
    });
    const text = async () => (await get('/en')).body;
    expect(await text()).toBe('Go secret');
    expect((await get('/api/lookup/en')).json().fields).toEqual({ title: `part.${kind}` });
    writeFiles(dir, { [`templates/part.${kind}`]: 'edited' });
    await expect.poll(text, { timeout: 10_000 }).toBe('edited');
  },
);
