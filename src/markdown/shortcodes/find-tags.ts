/** One `{{< … >}}` or `{{% … %}}` in a text. */
export type Tag = { readonly start: number; readonly end: number } & (
  | { readonly kind: 'escaped'; readonly text: string }
  | {
      readonly kind: 'opening' | 'closing' | 'self-closing';
      readonly name: string;
      readonly positional: string[];
      readonly named: Record<string, string>;
    }
);

const MAX_ARGUMENTS = 100;

const ESCAPED = /(\{\{[<%])\s*\/\*((?:(?!\{\{[<%]\s*\/\*).)*?)\*\/\s*([>%]\}\})/sy;
const HEAD = /\{\{[<%]\s*(\/\s*)?([\p{L}\p{N}_]+(?:[-./][\p{L}\p{N}_]+)*)/uy;
const TAIL = /\s*(\/\s*)?[>%]\}\}/y;
const KEY = /\s+(?:([\p{L}_][\p{L}\p{N}_-]*)\s*=\s*)?/uy;
const VALUE = /"([^"\\]*(?:\\.[^"\\]*)*)"|`([^`]*)`|((?:(?!\/?[>%]\}\}|\/\s+[>%]\}\}|\{\{)[^\s"`])+)/sy;

/** The shortcode tags of a text, in Hugo's syntax. What only starts like a tag is passed over. */
export function findTags(source: string): Tag[] {
  const tags: Tag[] = [];
  for (const { index } of source.matchAll(/\{\{[<%]/g)) {
    const tag = index >= (tags.at(-1)?.end ?? 0) && readTag(source, index);
    if (tag) tags.push(tag);
  }
  return tags;
}

function readTag(source: string, start: number): Tag | undefined {
  let end = start;
  const read = (pattern: RegExp): RegExpExecArray | null => {
    pattern.lastIndex = end;
    const found = pattern.exec(source);
    if (found) end = pattern.lastIndex;
    return found;
  };

  const escaped = read(ESCAPED);
  if (escaped) return { kind: 'escaped', text: escaped.slice(1).join(''), start, end };
  const [, closes, name] = read(HEAD) ?? [];
  if (name === undefined) return undefined;

  const positional: string[] = [];
  const named: [string, string][] = [];
  while (positional.length + named.length <= MAX_ARGUMENTS) {
    const tail = read(TAIL);
    if (tail) {
      const kind = closes ? 'closing' : tail[1] ? 'self-closing' : 'opening';
      return { kind, name, positional, named: Object.fromEntries(named), start, end };
    }
    const key = read(KEY);
    const [, quoted, raw, bare] = (key && read(VALUE)) ?? [];
    const value = quoted?.replaceAll('\\"', '"') ?? raw ?? bare;
    if (value === undefined) return undefined;
    if (key?.[1]) named.push([key[1], value]);
    else positional.push(value);
  }
  return undefined;
}
