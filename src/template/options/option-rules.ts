import { isRecord } from '../values.js';
import { type CamelCaseOptions, PERL_ONLY_OPTIONS } from './template-options.js';

export interface Rule {
  /** Describes a valid value, in words that complete the sentence "The option must be …". */
  readonly expects: string;
  accepts(value: unknown): boolean;
}

const rule = (expects: string, accepts: Rule['accepts']): Rule => ({ expects, accepts });

const oneOrMany = (one: Rule): Rule =>
  rule(`${one.expects}, or a list of these`, (value) =>
    Array.isArray(value) ? value.every(one.accepts) : one.accepts(value),
  );

const either = (...rules: Rule[]): Rule =>
  rule(rules.map((one) => one.expects).join(', or '), (value) => rules.some((one) => one.accepts(value)));

const oneOf = (...values: unknown[]): Rule => rule(`one of ${values.join(', ')}`, (value) => values.includes(value));

const integerFrom = (min: number): Rule =>
  rule(`a whole number from ${min}`, (value) => Number.isInteger(value) && Number(value) >= min);

const FLAG_VALUES: readonly unknown[] = [true, false, 1, 0];
const flag = rule('true or false', (value) => FLAG_VALUES.includes(value));
const text = rule('text', (value) => typeof value === 'string');
const name = rule('a name', (value) => typeof value === 'string' && value !== '');
const lines = rule('a list of lines', (value) => Array.isArray(value) && value.every(text.accepts));
const handle = rule('a file descriptor', (value) => integerFrom(0).accepts(isRecord(value) ? value.fd : value));

const functions = rule(
  'an object of functions, named in letters, digits and "_"',
  (value) =>
    isRecord(value) && Object.entries(value).every(([key, one]) => /^\w+$/.test(key) && typeof one === 'function'),
);

const filterFormat = oneOf('scalar', 'text', 'array', 'lines');
const filter = rule(
  'a function, or { sub, format } with the format "text" or "lines"',
  (value) =>
    typeof value === 'function' ||
    (isRecord(value) && typeof value.sub === 'function' && filterFormat.accepts(value.format ?? 'text')),
);

const plugin = rule(
  "a plugin's name, or an object with a name and any of filter, escapes and tags",
  (value) =>
    name.accepts(value) ||
    (isRecord(value) &&
      name.accepts(value.name) &&
      (value.filter === undefined || typeof value.filter === 'function') &&
      functions.accepts(value.escapes ?? {}) &&
      functions.accepts(value.tags ?? {})),
);

const RULES: Readonly<Record<keyof CamelCaseOptions, Rule>> = {
  filename: name,
  source: either(text, lines, handle),
  type: oneOf('filename', 'scalarref', 'arrayref', 'filehandle'),
  scalarref: text,
  arrayref: lines,
  filehandle: handle,
  path: oneOrMany(text),
  confineTo: oneOrMany(name),
  searchPathOnInclude: flag,
  noIncludes: flag,
  maxIncludes: integerFrom(0),
  dieOnMissingInclude: flag,
  encoding: name,
  utf8: flag,
  openMode: text,
  cache: flag,
  blindCache: flag,
  strict: flag,
  dieOnBadParams: flag,
  dieOnUnsetParams: flag,
  caseSensitive: flag,
  globalVars: flag,
  loopContextVars: flag,
  scalarLoops: flag,
  structureVars: flag,
  intrinsicVars: flag,
  cacheLazyVars: flag,
  cacheLazyLoops: flag,
  associate: oneOrMany(rule('an object', isRecord)),
  defaultEscape: rule("an escape's name, such as html or none", (value) => text.accepts(value) || flag.accepts(value)),
  recursiveTemplates: either(integerFrom(-1), flag),
  vanguardCompatibilityMode: flag,
  filter: oneOrMany(filter),
  plugins: oneOrMany(plugin),
  escapes: functions,
  tags: functions,
  sharedCache: flag,
  doubleCache: flag,
  fileCache: flag,
  doubleFileCache: flag,
};

/** The rule for each option, keyed by the option's camelCase name. */
export const OPTION_RULES: ReadonlyMap<string, Rule> = new Map([
  ...Object.entries(RULES),
  ...PERL_ONLY_OPTIONS.map((option): [string, Rule] => [option, rule('anything', () => true)]),
]);
