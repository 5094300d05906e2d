const KEY = /([a-z][\w-]*)\s*=/iy;
// A quote only closes a value if the tag's end or another attribute follows; else it is part of a bare value.
const QUOTED = /\s*(?:"([^"]*)"|'([^']*)')(?=\s|(?:--)?\/?$|[a-z]+\s*=)/iy;
const BARE = /\s*([^\s=]*)(?=\s|$)/y;
const ESCAPE_NAME = /\s*["']?(\w+)["']?/y;
const TAG_END = /(?:--)?\/?$/y;
const SPACE = /\s*/y;

export interface Attributes {
  /** Keyed in lower case. A value with no key is `name`. */
  readonly values: ReadonlyMap<string, string>;
  /** What is wrong, if they could not all be read. */
  readonly fault?: string;
}

/** Reads what stands between a tag's keyword and its `>`. Of a repeated attribute, the first counts. */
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
      const fault = `This tag cannot be read from "${text.slice(start, start + 40).trim()}" on.`;
      return { values, fault: `${fault} It takes one name; put quotes around a value with spaces or "=".` };
    }
    // Perl takes an ESCAPE on each side of the name, and no more.
    if (key === 'escape' && previous === key) return { values, fault: 'A tag takes one ESCAPE. Remove the other.' };
    if (!values.has(key)) values.set(key, value);
    previous = key;
  }
  return { values };
}

/** In `<TMPL_VAR a/>` and `<!-- TMPL_VAR a-->` the name is "a". A DEFAULT keeps its last characters, as in Perl. */
function bareValue(key: string, value: string | undefined, last: boolean): string | undefined {
  return last && key !== 'default' ? value?.replace(/(?:--)?\/?$/, '') : value;
}
