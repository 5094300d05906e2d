import fc from 'fast-check';
import { parse as parseToml, stringify as stringifyToml } from 'smol-toml';
import { expect, test } from 'vitest';
import { Document, isScalar, parseDocument, visit } from 'yaml';
import { editPageText } from '../../../src/seeding/pulling/page-text/edit-page-text.js';

const RUNS = { seed: 16, numRuns: 200 };

const PIECES = [
  'tea',
  'pot',
  ' ',
  ' ',
  '\n',
  '\n',
  ': ',
  ' #',
  '"',
  "'",
  '\\',
  ',',
  ']',
  '}',
  '- ',
  '|',
  '*a',
  'é',
  '\t',
];
const text = fc.oneof(
  fc.constantFrom('tea', 'pot', 'cup', '', 'true', '12', 'null', '---', 'a\n+++\nb', '\u0007'),
  fc.array(fc.constantFrom(...PIECES), { maxLength: 7 }).map((pieces) => pieces.join('')),
);
const key = fc.constantFrom('a', 'b', 'c', 'd.e', 'f g');
const values = (leaf) =>
  fc.letrec((tie) => ({
    value: fc.oneof({ maxDepth: 3 }, leaf, leaf, tie('list'), tie('map'), fc.array(tie('map'), { maxLength: 3 })),
    list: fc.array(tie('value'), { maxLength: 4 }),
    map: fc.dictionary(key, tie('value'), { maxKeys: 3, noNullPrototype: true }),
  })).value;

/** `pick(n)` makes the choices of one run: a number below n. */
const picker = fc.infiniteStream(fc.nat(1000)).map((stream) => (count) => stream.next().value % count);

/** A value that is partly like the old one, as after an edit. */
function vary(value, others, pick) {
  const other = () => others[pick(others.length)];
  if (value === null || typeof value !== 'object' || pick(8) === 0) return pick(2) ? value : other();
  const entries = Object.entries(value).flatMap(([name, item]) => [
    ...(pick(5) ? [] : [[`new${pick(3)}`, other()]]),
    ...(pick(5) ? [[name, vary(item, others, pick)]] : []),
  ]);
  if (pick(4) === 0) entries.push(['last', other()]);
  return Array.isArray(value) ? entries.map(([, item]) => item) : Object.fromEntries(entries);
}

/** YAML in a random mix of styles, with comments. An object that occurs twice gets an anchor. */
function writeYaml(data, pick) {
  const document = new Document(data);
  visit(document, {
    Node(role, node) {
      if (node === document.contents || role === 'key') return;
      if (isScalar(node) && node.value !== null) {
        node.type = ['PLAIN', 'PLAIN', 'QUOTE_SINGLE', 'QUOTE_DOUBLE', 'BLOCK_LITERAL', 'BLOCK_FOLDED'][pick(6)];
      }
      if (node.items) node.flow = pick(3) === 0;
      if (pick(5) === 0) node.comment = ' after';
      if (pick(9) === 0) node.commentBefore = ' before';
      if (pick(9) === 0) node.spaceBefore = true;
    },
  });
  const layout = {
    indent: 2 + 2 * pick(2),
    indentSeq: pick(2) === 0,
    lineWidth: [12, 80][pick(2)],
    minContentWidth: 0,
  };
  return document.toString({ ...layout, nullStr: '' });
}

function readYaml(source) {
  const document = parseDocument(source, { schema: 'failsafe' });
  if (document.errors[0]) throw document.errors[0];
  visit(document, {
    Scalar(_, node) {
      if (node.type === 'PLAIN' && !node.value) node.value = null;
    },
  });
  return document.toJS() ?? {};
}

/** TOML with tables and arrays of tables, or with dotted keys, inline tables and arrays over several lines. */
function writeToml(data, pick) {
  const isTable = (value) => typeof value === 'object' && !Array.isArray(value);
  const pairs = (table, prefix = '') =>
    Object.entries(table).flatMap(([name, value]) =>
      isTable(value) && Object.keys(value).length > 0 && pick(2)
        ? pairs(value, `${prefix}"${name}".`)
        : `${prefix}"${name}" = ${inline(value)}`,
    );
  const inline = (value) => {
    if (isTable(value)) return `{ ${pairs(value).join(', ')} }`;
    if (!Array.isArray(value)) {
      const quote = ["'", "'''", '"""', ''][pick(4)];
      return quote && /^[\w ]*$/.test(value) ? quote + value + quote : JSON.stringify(value);
    }
    const items = value.map(inline);
    return [
      `[${items.join(', ')}]`,
      `[\n${items.map((item) => `  ${item}, # after\n`).join('')}]`,
      `[\n${items.join(',\n')}\n]`,
    ][pick(3)];
  };
  if (pick(2)) return `${stringifyToml(data).trim()}\n`;
  return pairs(data)
    .map((line) => `${line}${pick(3) ? '' : ' # after'}\n`)
    .join('');
}

const plain = (value) => JSON.parse(JSON.stringify(value));

test.each([
  {
    syntax: 'yaml',
    fence: '---\n',
    write: writeYaml,
    read: readYaml,
    leaf: fc.oneof(text, text, text, fc.constant(null)),
    around: ["first:  '1' # one\n\n# two\n", '\n# three\nfinal: [ 1 ]\n'],
  },
  {
    syntax: 'toml',
    fence: '+++\n',
    write: writeToml,
    read: parseToml,
    leaf: text,
    around: ["first =  '1' # one\n\n# two\n", '\n# three\n[final]\n k = "1"\n'],
  },
])('$syntax reads back as the wanted data, and other lines stay', ({ syntax, fence, write, read, leaf, around }) => {
  const value = values(leaf);
  const data = fc.dictionary(key, value, { minKeys: 1, noNullPrototype: true });
  const property = fc.property(data, fc.array(value, { minLength: 3, maxLength: 3 }), picker, (made, others, pick) => {
    const source = around[0] + write({ ...made, twin: Object.values(made)[0] }, pick) + around[1];
    // The yaml package's printer cannot write every mix of styles.
    fc.pre(syntax === 'toml' || parseDocument(source).errors.length === 0);
    const before = plain(read(source));
    const names = Object.keys(made);
    const set = new Map(
      [...names, 'added'].filter(() => pick(2)).map((name) => [name, vary(before[name] ?? 'x', others, pick)]),
    );
    const remove = new Set(names.filter((name) => !set.has(name) && pick(3) === 0));
    const file = `${fence}${source}${fence}\nText\n`;
    const options = { format: 'markdown', syntax };

    const edited = editPageText(file, { set, remove }, options);
    const after = edited.slice(fence.length, -`${fence}\nText\n`.length);
    const wanted = Object.fromEntries([...Object.entries(before).filter(([name]) => !remove.has(name)), ...set]);
    expect(plain(read(after)), file + edited).toEqual(wanted);
    expect(after.split('\n')).not.toContain(fence.trim());
    const lines = after.split('\n');
    const kept = around.join('').split('\n').filter(Boolean);
    expect(
      lines.filter((line) => kept.includes(line)),
      file + edited,
    ).toEqual(kept);
    expect(editPageText(file, { set: new Map(Object.entries(before)), body: 'Text' }, options)).toBe(file);
    expect(editPageText(file, { set: new Map([['first', 2]]) }, options)).toBe(file.replace("'1' # one", "'2' # one"));
  });
  fc.assert(property, RUNS);
});
