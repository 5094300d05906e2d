import fc from 'fast-check';

const VARS = ['a', 'b', 'Title', 'x-y', 'p/q', 'f.g'];
const LOOPS = ['rows', 'Kids'];
const CONTEXT = ['first', 'last', 'inner', 'outer', 'odd', 'even', 'counter', 'index'].map((name) => `__${name}__`);

const pick = fc.constantFrom;
const joined = (...parts) => fc.tuple(...parts).map((texts) => texts.join(''));
const maybe = (part) => fc.oneof(pick(''), part);
const anyCase = (word) => pick(word, word, word.toUpperCase(), word.toLowerCase());
const space = pick(' ', ' ', '  ', '\n', '\t', '\r\n');
const quoted = (value) => fc.tuple(pick('', '"', "'"), value).map(([quote, text]) => quote + text + quote);
const attribute = (key, value) => joined(anyCase(key), pick('=', '=', ' = '), quoted(value));

const name = (names) => pick(...names).chain(anyCase);
const nameAttribute = (names) => fc.oneof(quoted(name(names)), attribute('Name', name(names)));

function tag(keyword, attributes = pick([])) {
  const forms = pick(['<', '>'], ['<', '>'], ['<', ' />'], ['<!-- ', ' -->'], ['<!--', '\n-->']);
  return fc
    .tuple(forms, anyCase(keyword), attributes, space)
    .map(([[open, close], word, list, gap]) => open + [word, ...list].join(gap) + close);
}

const namedTag = (keyword, names) => tag(keyword, fc.tuple(nameAttribute(names)));

const varTag = tag(
  'Tmpl_Var',
  fc
    .tuple(
      nameAttribute([...VARS, ...VARS, ...CONTEXT]),
      maybe(attribute('Escape', pick('HTML', 'html', 'URL', 'js', 'None', '0', '1'))),
      maybe(attribute('Default', pick('none', '0', 'a&b', 'Mixed/Case'))),
    )
    .map((all) => all.filter(Boolean))
    .chain((all) => fc.shuffledSubarray(all, { minLength: all.length })),
);

const text = pick(
  'text ',
  '\n',
  '\r\n',
  '<p class="',
  '">',
  '<',
  '>',
  '<!-- c -->',
  '100% %a%',
  `\`\${x}\\`,
  'é日本\u2028',
  '0',
);

const mistake = pick(
  ...['<TMPL_VAR>', '<TMPL_HUH a>', '<TMPL_VAR a b>', '<TMPL_VAR a ESCAPE=XML>', '<TMPL_VAR a CLASS="c">'],
  ...['</TMPL_IF>', '</TMPL_LOOP>', '<TMPL_ELSE>', '<TMPL_IF a>', '<TMPL_LOOP rows>', '</TMPL_VAR>', '<TMPL_VAR a<'],
  ...['<TMPL_IF a DEFAULT=b></TMPL_IF>', '<TMPL_VARNAME=a>', '<TMPL_VAR "a"ESCAPE=JS>', '<TMPL_VAR a DEFAULT="x>y">'],
);

function block(depth) {
  const leaves = [
    { arbitrary: text, weight: 30 },
    { arbitrary: varTag, weight: 40 },
    { arbitrary: mistake, weight: 1 },
  ];
  const inner = depth > 0 && block(depth - 1);
  const condition = (word) =>
    joined(
      namedTag(`Tmpl_${word}`, [...VARS, ...LOOPS, ...CONTEXT]),
      inner,
      maybe(joined(tag('Tmpl_Else'), inner)),
      tag(`/Tmpl_${word}`),
    );
  const blocks = inner
    ? [
        { arbitrary: fc.oneof(condition('If'), condition('Unless')), weight: 25 },
        { arbitrary: joined(namedTag('Tmpl_Loop', LOOPS), inner, tag('/Tmpl_Loop')), weight: 35 },
      ]
    : [];
  return fc.array(fc.oneof(...leaves, ...blocks), { minLength: 1, maxLength: 4 }).map((parts) => parts.join(''));
}

const scalar = pick('', '0', '00', '0.0', ' ', 'v', `<a href="x">&'`, 'a b+c/~*\\\r\n', 0, 7, -1.5, true, false, null);

function values(depth) {
  const loops = LOOPS.map((key) => [key, depth > 0 ? fc.array(values(depth - 1), { maxLength: 3 }) : pick([])]);
  const model = Object.fromEntries([...VARS.map((key) => [key, scalar]), ...loops]);
  return fc.record(model, { requiredKeys: [], noNullPrototype: true });
}

/** Generates templates in every tag form, with options in Perl's spelling and values. A few contain a mistake. */
export const generatedTemplate = fc.record({
  options: fc.record({
    source: block(3),
    die_on_bad_params: pick(0, 0, 0, 1),
    strict: pick(1, 1, 0),
    global_vars: pick(0, 1),
    loop_context_vars: pick(0, 1),
    case_sensitive: pick(0, 0, 0, 1),
    default_escape: pick('none', 'none', 'html', 'url', 'js'),
  }),
  params: values(3),
});
