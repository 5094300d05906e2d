const KEY = /([a-z][\w-]*)\s*=/iy;
// A quote closes a value only if the tag's end or another attribute follows. Otherwise it is part of an unquoted value.
const QUOTED = /\s*(?:"([^"]*)"|'([^']*)')(?=\s|(?:--)?\/?$|[a-z]+\s*=)/iy;
const BARE = /\s*([^\s=]*)(?=\s|$)/y;
const ESCAPE_NAME = /\s*["']?(\w+)["']?/y;
const TAG_END = /(?:--)?\/?$/y;
const SPACE = /\s*/y;

export interface Attributes {
  /** The keys are in lower case. A value written without a key is stored under `name`. */
  readonly values: ReadonlyMap<string, string>;
  /** Says what is wrong, if the attributes could not all be read. */
  readonly problem?: string;
}

/** Reads the text between a tag's keyword and its `>`. If an attribute is repeated, the first one counts. */
export function readAttributes(text: string): Attributes {
  const values = new Map<string, string>();
  let at = 0;
  let previous = '';
  const take = (pattern: RegExp): string | undefined => {
    pattern.lastIndex = at;
    const match = pattern.exec(text);
    if (match) at = pattern.lastIndex;
    return match ? (match[1] ?? match[2] ?? '') : undefined;
  };

  for (take(SPACE); take(TAG_END) === undefined; take(SPACE)) {
    const start = at;
    const key = take(KEY)?.toLowerCase() ?? 'name';
    const value =
      key === 'escape' ? take(ESCAPE_NAME) : (take(QUOTED) ?? bareValue(key, take(BARE), at === text.length));
    if (value === undefined || at === start || (key === 'name' && values.has(key))) {
      const problem = `This tag cannot be read, starting at "${text.slice(start, start + 40).trim()}".`;
      return { values, problem: `${problem} It takes one name; put quotes around a value with spaces or "=".` };
    }
    // Perl accepts one ESCAPE before the name and one after it, but not two in a row.
    if (key === 'escape' && previous === key) return { values, problem: 'A tag takes one ESCAPE. Remove the other.' };
    if (!values.has(key)) values.set(key, value);
    previous = key;
  }
  return { values };
}

/**
 * Drops the tag's ending from an unquoted value, so the name in `<TMPL_VAR a/>` and `<!-- TMPL_VAR a-->` is "a". As in
 * Perl, a DEFAULT keeps those characters.
 */
function bareValue(key: string, value: string | undefined, last: boolean): string | undefined {
  return last && key !== 'default' ? value?.replace(/(?:--)?\/?$/, '') : value;
}
