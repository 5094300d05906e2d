import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { SMALL_SITE, serveSite } from '../support/site.js';

const serve = (page, { rows = {}, config = {} } = {}) =>
  serveSite({ files: { 'templates/page.tmpl': page }, rows: { ...SMALL_SITE, ...rows }, config });
const body = async (page, options?, url = '/en') => (await (await serve(page, options)).get(url)).body;

describe('select', () => {
  test('takes a name, values with labels, what is chosen, and attributes', async () => {
    expect(await body(`<TMPL_VAR NAME="select.menu('size', 's=S & XS, m, l', 's,l', 'id=a', 'multiple')">`)).toBe(
      '<select name="size" id="a" multiple="multiple">\n<option selected="selected" value="s">S &amp; XS</option>\n' +
        '<option value="m">m</option>\n<option selected="selected" value="l">l</option>\n</select>\n',
    );
  });

  test('takes a list from the database, with a nested list as a group', async () => {
    const row = (loopName, lineage, param, value) => ({
      lang: 'en',
      internalId: null,
      loopName,
      lineage,
      rank: 0,
      param,
      value,
    });
    const loops = [
      row('places', '', 'label', 'North'),
      row('options', '0', 'value', 'no'),
      row('options', '0', 'label', 'Norway'),
    ];
    expect(await body(`<TMPL_VAR NAME="select.options(loop.places, 'no')">`, { rows: { loops } })).toBe(
      '<optgroup label="North">\n<option selected="selected" value="no">Norway</option>\n</optgroup>\n',
    );
  });

  test("takes a handler's description, and what the visitor chose", async () => {
    const handlers = {
      en: ({ template, request }) => template.param({ spec: { name: 'n', values: [1] }, sent: request.typed.size }),
    };
    const page = `<TMPL_VAR NAME="select.popupMenu(spec, 'id=n')"><TMPL_VAR NAME="select.options('s,m', sent)">`;
    expect(await body(page, { config: { handlers } }, '/en?size=m')).toBe(
      '<select name="n" id="n">\n<option value="1">1</option>\n</select>\n' +
        '<option value="s">s</option>\n<option selected="selected" value="m">m</option>\n',
    );
  });
});

test("a visitor's text is never taken for an attribute", async () => {
  const handlers = { en: ({ template, request }) => template.param({ sent: request.typed.q }) };
  const { get, logged } = await serve(`<TMPL_VAR NAME="select.menu('n', 'a', nope, nope, sent)">`, {
    config: { handlers },
  });
  expect((await get('/en?q=title%3Dx')).statusCode).toBe(500);
  expect(JSON.stringify(logged)).toContain("A menu's option must be an object or text");
});

describe('datetime', () => {
  test("names months in the page's language", async () => {
    const { get } = await serve(
      '<TMPL_LOOP NAME="datetime.month_menu(3)"><TMPL_IF selected><TMPL_VAR label></TMPL_IF></TMPL_LOOP>',
    );
    expect([(await get('/en')).body, (await get('/de')).body]).toEqual(['March', 'März']);
  });

  test('takes options, a date from a column, and attributes', async () => {
    const page = `<TMPL_VAR NAME="datetime.yearMenu(lastmod, 'html=menu', 'lessYears=0', 'plus_years=0', 'name=y')">`;
    expect(await body(`${page}<TMPL_VAR datetime.weekMenu>`)).toBe(
      '<select name="y">\n<option selected="selected" value="2024">2024</option>\n</select>\n',
    );
  });

  test("a page that shows today's date is kept by no cache", async () => {
    vi.useFakeTimers({ toFake: ['Date'], now: new Date(2030, 0, 14, 23, 59, 59) });
    onTestFinished(() => void vi.useRealTimers());
    const { get } = await serve(`<TMPL_VAR NAME="datetime.dayMenu('html=options')">`);
    const before = await get('/en');
    vi.setSystemTime(new Date(2030, 0, 15));
    expect(before.body).toContain('selected" value="14"');
    expect(before.headers['cache-control']).not.toContain('max-age');
    expect((await get('/en')).body).toContain('selected" value="15"');
  });

  test('a page whose menus ignore the clock is cached as usual', async () => {
    const { get } = await serve(`<TMPL_VAR NAME="datetime.dayMenu('noSelect', 'html=options')">`);
    expect((await get('/en')).headers['cache-control']).toContain('max-age=86400');
  });
});
