import { describe, expect, test, vi } from 'vitest';
import { DateTimeMenu } from '../../src/forms/index.js';
import { RequestText } from '../../src/template/marked-text.js';
import { Template } from '../../src/template/template.js';

const NOW = new Date(2031, 6, 9, 8, 7, 6);
const at = (options?) => new DateTimeMenu(options, () => NOW);
const values = (items) => items.map((item) => item.value);
const labels = (items) => items.map((item) => item.label);
const chosen = (items) => values(items.filter((item) => item.selected)).join();
const ends = (items) => [items[0].value, items.at(-1).value];
const allChosen = (menus) =>
  ['year', 'month', 'day', 'hour', 'minute', 'second'].map((unit) => chosen(menus[`${unit}Menu`]()) || '-').join(' ');

test.each([
  [undefined, '2031 07 09 08 07 06'],
  ['2004-02-26 13:30:59', '2004 02 26 13 30 59'],
  ['2004-02-26T13:30', '2004 02 26 13 30 00'],
  ['2004-02-26', '2004 02 26 00 00 00'],
  ['2009-8-1', '2009 08 01 00 00 00'],
  ['2004-00-00', '2004 - - 00 00 00'],
  ['20040226133059', '2004 02 26 13 30 59'],
  ['200402261330', '2004 02 26 13 30 00'],
  ['2004022613', '2004 02 26 13 00 00'],
  [20040226, '2004 02 26 00 00 00'],
  ['200402', '2004 02 - 00 00 00'],
  ['2004', '2004 - - 00 00 00'],
  ['09990101000000', '999 01 01 00 00 00'],
  ['13:30:59', '- - - 13 30 59'],
  [new Date(1999, 11, 31, 23, 59, 58), '1999 12 31 23 59 58'],
])('the date %s selects %s', (date, selected) => {
  expect(allChosen(at({ date }))).toBe(selected);
  expect(allChosen(at(date))).toBe(selected);
});

describe('selection', () => {
  test.each([
    [0, '00'],
    ['5', '05'],
    ['+1', '09'],
    ['-8', '00'],
    ['-9', ''],
    ['+16', ''],
    [[1, '+2', '23'], '01,10,23'],
    ['2004-02-26 13:30:59', '13'],
    [new Date(2000, 0, 1, 4), '04'],
    ['', ''],
    [new RequestText('11'), '11'],
    [new RequestText('<junk>'), ''],
  ])('%j among the hours is "%s"', (selection, selected) => {
    expect(chosen(at().hourMenu(selection))).toBe(selected);
  });

  test('noSelect selects nothing, and emptyFirst is not taken for zero', () => {
    expect(allChosen(at({ no_select: 1 }))).toBe('- - - - - -');
    expect(at({ emptyFirst: '' }).hourMenu(0).slice(0, 2)).toEqual([
      { value: '', label: '' },
      { value: '00', label: '00', selected: ' selected ' },
    ]);
  });

  test('the clock is read once, and only when it matters', () => {
    const clock = vi.fn(() => NOW);
    const menus = new DateTimeMenu({}, clock);
    menus.dayMenu(3);
    menus.monthMenu({ noSelect: true });
    menus.yearMenu({ date: '2004' });
    menus.yearMenu({ noSelect: true, startYear: 1990, endYear: 2000 });
    expect(clock).not.toHaveBeenCalled();
    allChosen(menus);
    expect(clock).toHaveBeenCalledOnce();
  });
});

describe('ranges', () => {
  test('each unit has its own', () => {
    const menus = at();
    expect([menus.secondMenu(), menus.hourMenu(), menus.dayMenu(), menus.monthMenu()].flatMap(ends).join(' ')).toBe(
      '00 59 00 23 01 31 01 12',
    );
  });

  test('increments skip', () => {
    const menus = at({ second_increment: 15, minuteIncrement: '25' });
    expect(values(menus.secondMenu())).toEqual(['00', '15', '30', '45']);
    expect(values(menus.minuteMenu())).toEqual(['00', '25', '50']);
  });

  test.each([
    [{}, undefined, '2026 2036'],
    [{ lessYears: 0, plusYears: 1 }, undefined, '2031 2032'],
    [{ date: '2004', lessYears: 1 }, 1990, '1989 1995'],
    [{ startYear: 2030 }, '+1', '2030 2037'],
    [{ startYear: 1900, endYear: 2000 }, undefined, '1900 2000'],
    [{ endYear: 2000 }, undefined, '1995 2000'],
    [{ startYear: 2020 }, new RequestText('7'), '2020 2025'],
    [{}, [2001, 1990], '1985 2006'],
    [{}, 2, '1 7'],
    [{ date: '12:00:00' }, undefined, '2026 2036'],
  ])('years with %j and %j run %s', (options, selection, range) => {
    expect(ends(at(options).yearMenu(selection)).join(' ')).toBe(range);
  });
});

test.each([
  [{}, 'March'],
  [{ monthFormat: 'short' }, 'Mar'],
  [{ monthFormat: 'decimal', locale: 'de' }, '03'],
  [{ locale: 'de_AT' }, 'März'],
  [{ locale: 'ru' }, 'март'],
  [{ locale: 'fa' }, 'مارس'],
  [{ locale: 'tlh' }, 'March'],
])('with %j the third month is %s', (options, label) => {
  expect(labels(at(options).monthMenu())[2]).toBe(label);
});

describe('output', () => {
  test('loop data fills a strict template', () => {
    const template = new Template({
      source: '<TMPL_LOOP m><option value="<TMPL_VAR value>"<TMPL_VAR selected>><TMPL_VAR label></TMPL_LOOP>',
    });
    template.param({ m: at({ minuteIncrement: 30 }).minuteMenu(30) });
    expect(template.output()).toBe('<option value="00">00<option value="30" selected >30');
  });

  test('HTML is a whole menu or its options', () => {
    const menus = at({ html: 'menu', minuteIncrement: 30, emptyFirst: '<none>' });
    const inside =
      '<option value="">&lt;none&gt;</option>\n<option selected="selected" value="00">00</option>\n<option value="30">30</option>\n';
    expect(menus.minuteMenu(0, { id: 'm' }).text).toBe(`<select name="minute" id="m">\n${inside}</select>\n`);
    expect(menus.minuteMenu(0, { html: 'options' }).text).toBe(inside);
    expect(menus.minuteMenu({ html: false })).toHaveLength(3);
  });
});

test.each([
  [() => at('26.2.2004'), '"26.2.2004" is not a date'],
  [() => at('2004-13-01'), 'is not a date'],
  [() => at(new Date(Number.NaN)), '"date" must be a Date or text'],
  [() => at({ minuteIncrement: 60 }), '"minuteIncrement" must be a whole number from 1 to 59; it is 60'],
  [() => at({ startYear: 0 }), '"startYear" must be a whole number from 1'],
  [() => at({ monthFormat: 'ornate' }), 'long, short or decimal'],
  [() => at({ html: 'table' }), 'menu or options'],
  [() => at({ locale: 'not a tag' }), 'a language tag'],
  [() => at({ startYeer: 1 }), 'The nearest is "startYear"'],
  [() => at().dayMenu({ id: 'd' }), 'An attribute needs the option "html"'],
  [() => at().dayMenu('soon'), 'The day menu cannot select "soon"'],
  [() => at({ startYear: 2001, endYear: 2000 }).yearMenu(), 'startYear (2001) is after endYear (2000)'],
])('refuses %s', (make, message) => {
  expect(make).toThrow(expect.objectContaining({ code: 'FORM_INVALID', message: expect.stringContaining(message) }));
});
