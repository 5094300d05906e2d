import { describe, expect, it } from 'vitest';
import { anyName } from '../../src/template/any-name.js';
import { RequestText } from '../../src/template/marked-text.js';
import { failure, fill, filled } from './support/fill.js';

const read = (name, o, options = {}) => fill(`<TMPL_VAR NAME="${name}">`, { o }, options);
const echo = { args: (...args) => JSON.stringify(args) };

class Person {
  firstName = 'Ada';
  get initial() {
    return this.firstName[0];
  }
  sayHello(to) {
    return `${this.firstName} greets ${to}`;
  }
}
class Child extends Person {}

describe('chains', () => {
  it('read keys, getters, methods, Map entries and list items, in any case', () => {
    const o = { who: new Child(), map: new Map([['Key', 'v']]), list: ['x', 'y'], 'größe-1': 5 };
    const names = ['O.WHO.FIRSTNAME', 'o.who.initial', "o.who.sayhello('Bo')", 'o.map.key', 'o.list.1', 'o.größe-1'];
    expect(names.map((name) => read(name, o))).toEqual(['Ada', 'A', 'Ada greets Bo', 'v', 'y', '5']);
    expect(read('o.who.firstname', o, { caseSensitive: true })).toBe('');
    expect(read('o.Ab', { ab: 1, Ab: 2 })).toBe('2');
  });

  it('ask objects that answer any name, and proxies', () => {
    expect(read("o.Any('x')", { [anyName]: (name, args) => name + args })).toBe('Anyx');
    expect(read('o.word', new Proxy({}, { get: (_, name) => name.toUpperCase() }))).toBe('WORD');
    expect(read('o.add(2)', new Proxy({}, { get: (_, name) => (n) => name + n }))).toBe('add2');
  });

  it('pass strings, numbers and parameters', () => {
    const source = `<TMPL_VAR NAME="o.args('A, (b)', \`it's\`, -1.5, 0, 007, plain, o.args( deep.x ), unset)">`;
    const expected = ['A, (b)', "it's", -1.5, 0, '007', 'p', '[1]', null];
    expect(JSON.parse(fill(source, { o: echo, plain: 'p', deep: { x: 1 } }))).toEqual(expected);
    expect(fill(`<TMPL_VAR NAME="o.args('a')"><TMPL_VAR NAME="o.args('A')">`, { o: echo })).toBe('["a"]["A"]');
  });

  it('print nothing, and are false, where something is missing', () => {
    const source = '[<TMPL_VAR o.a.b.c()>]<TMPL_UNLESS o.a.b>no</TMPL_UNLESS><TMPL_LOOP o.a.b>never</TMPL_LOOP>';
    for (const o of [undefined, 'text', {}, { a: null }]) expect(fill(source, { o })).toBe('[]no');
  });

  it('print the length of a list', () => {
    expect(read('o.list', { list: [7, 8] })).toBe('2');
  });

  it('give way to a parameter of the whole name', () => {
    expect(fill('<TMPL_VAR a.b><TMPL_VAR a.c><TMPL_VAR dc:x>', { a: { b: 1, c: 2 }, 'a.b': 0, 'dc:x': 3 })).toBe('023');
    expect(fill('<TMPL_LOOP a.b><TMPL_VAR x></TMPL_LOOP>', { 'a.b': [{ x: 1 }] })).toBe('1');
  });

  it('never reach a constructor or a built-in prototype', () => {
    const list = [1, 2];
    const o = { list, person: new Person(), text: 'x', date: new Date(), map: new Map([[1, 1]]), url: new URL('a:b') };
    Object.assign(o, { any: { [anyName]: () => 'reached' }, said: new RequestText('<'), steps: list.values() });
    Object.assign(o, { proxy: new Proxy(list, { get: Reflect.get }), bytes: Buffer.from('a') });
    const names = `constructor CONSTRUCTOR.name __proto__ toString hasOwnProperty('list') __lookupGetter__('__proto__')
      person.constructor.name person.__proto__ list.pop() LIST.POP text.repeat(3) date.getTime map.clear url.href
      any.constructor said.text steps.next.value proxy.pop bytes.toString`;
    for (const name of names.split(/\s+/)) expect(read(`o.${name}`, o), name).toBe('');
    expect([list.length, o.map.size]).toEqual([2, 1]);
  });

  it('report a call that cannot be read, and a method that throws', () => {
    expect(failure(() => read("o.args('a'", echo)).code).toBe('TEMPLATE_SYNTAX');
    expect(failure(() => read('o.args(a b)', echo)).message).toContain('cannot be read, starting at " b)"');
    const error = failure(() => read('o.m', { m: () => JSON.parse('{') }));
    expect(error).toMatchObject({ code: 'TEMPLATE_RUNTIME', line: 1, cause: expect.any(SyntaxError) });
  });
});

describe('dotted loops', () => {
  const o = { cds: [{ title: 'A', tracks: [{ title: 'a1' }, { title: 'a2' }] }, { title: 'B' }] };
  const global = { globalVars: true };

  it('call the item "this", at each depth', () => {
    const source =
      '<TMPL_LOOP o.cds><TMPL_LOOP this.tracks><TMPL_VAR this.title> </TMPL_LOOP><TMPL_VAR this.title></TMPL_LOOP>';
    expect([fill(source, { o }), fill(source, { o }, global)]).toEqual(['a1 a2 AB', 'a1 a2 AB']);
  });

  it('take an alias, which inner loops see with globalVars', () => {
    const source =
      '<TMPL_LOOP "o.cds : CD"><TMPL_LOOP cd.tracks:t><TMPL_VAR cd.title><TMPL_VAR t.title></TMPL_LOOP></TMPL_LOOP>';
    expect([fill(source, { o }), fill(source, { o }, global)]).toEqual(['a1a2', 'Aa1Aa2']);
  });

  it('run once over what is not a list', () => {
    expect(fill('<TMPL_LOOP o.one><TMPL_VAR this></TMPL_LOOP>', { o: { one: 'x' } })).toBe('x');
  });

  it("use an item's keys for names that have no value", () => {
    const source = '<TMPL_LOOP o.cds><TMPL_LOOP this.tracks><TMPL_VAR title> </TMPL_LOOP><TMPL_VAR title></TMPL_LOOP>';
    expect([fill(source, { o }), fill(source, { o }, global)]).toEqual(['a1 a2 AB', 'a1 a2 AB']);
    expect(fill(source, { o, title: 'T' }, global)).toBe('T T TT');
  });

  it('work on plain loops too, where a plain "this" stays an ordinary name', () => {
    const rows = [new Person()];
    expect(fill('<TMPL_LOOP rows><TMPL_VAR this.initial></TMPL_LOOP>', { rows })).toBe('A');
    expect(fill('<TMPL_LOOP rows:p><TMPL_VAR p.initial></TMPL_LOOP>', { rows })).toBe('A');
    expect(fill('<TMPL_LOOP rows><TMPL_IF this>y<TMPL_ELSE>n</TMPL_IF></TMPL_LOOP>', { rows: [{}, { this: 1 }] })).toBe(
      'ny',
    );
  });

  it('pass context variables as arguments', () => {
    const source = '<TMPL_LOOP o.list><TMPL_VAR this.args(__counter__)></TMPL_LOOP>';
    expect(fill(source, { o: { list: [echo, echo] } }, { loopContextVars: true })).toBe('[1][2]');
  });
});

describe('promises', () => {
  const later = (value) => Promise.resolve(value);
  const source = '<TMPL_IF a><TMPL_LOOP o.list(a)><TMPL_VAR this.n></TMPL_LOOP></TMPL_IF><TMPL_VAR lazy>';
  const params = () => ({
    a: later(1),
    o: later({ list: async (n) => [later({ n: later(n) })] }),
    lazy: async () => 2,
  });

  it('are waited for wherever they turn up', async () => {
    expect(await filled(source, params()).render()).toBe('12');
  });

  it('are a clear error in output()', () => {
    const error = failure(() => fill(source, params()));
    expect(error.code).toBe('TEMPLATE_ASYNC');
    expect(error.message).toContain('render()');
  });

  it('reject with the place of their tag, and leave no rejection unhandled', async () => {
    const template = filled('\n <TMPL_VAR a><TMPL_VAR b>', { a: Promise.reject('first'), b: Promise.reject('second') });
    template.offer({ unused: Promise.reject('third') });
    await expect(template.render()).rejects.toMatchObject({
      code: 'TEMPLATE_RUNTIME',
      line: 2,
      column: 2,
      cause: 'first',
    });
  });

  it('keep concurrent renders of one template apart', async () => {
    const template = filled('<TMPL_LOOP r><TMPL_VAR a><TMPL_VAR b></TMPL_LOOP>', { r: [{ a: later(1), b: 2 }] });
    const first = template.render();
    template.param('r', [{ a: later(3), b: 4 }]);
    expect(await Promise.all([first, template.render()])).toEqual(['12', '34']);
  });
});
