import { parse } from 'smol-toml';

/** The keys and list positions that lead from the top of a document to a value, such as `['menu', 0, 'name']`. */
export type TomlPath = readonly (string | number)[];

interface Span {
  readonly path: TomlPath;
  /** The line on which the span starts, counted from 1. */
  readonly line: number;
  readonly start: number;
  readonly end: number;
}

/** A value as it is typed. The span of a string includes its quotes. Numbers, booleans and dates are `bare`. */
export type TomlValue =
  | (Span & { readonly kind: 'string' | 'bare' })
  | (Span & { readonly kind: 'array'; readonly items: readonly TomlValue[] })
  | (Span & { readonly kind: 'inline-table'; readonly pairs: readonly TomlPair[] });

/** One `key = value`, from the start of its key to the end of its value. */
export interface TomlPair extends Span {
  readonly value: TomlValue;
}

/** A `[table]` or `[[table]]` header and the pairs below it. The span is that of the header alone. */
export interface TomlSection extends Span {
  readonly pairs: readonly TomlPair[];
}

/**
 * Says where everything in a TOML document stands, which smol-toml does not. The first section has an empty path and
 * holds the pairs before any header. The text must be valid TOML, so parse it first.
 */
export function scanToml(text: string): TomlSection[] {
  return new Scanner(text).sections();
}

/** Every value in the sections, each before the values inside it. */
export function tomlValues(sections: readonly TomlSection[]): TomlValue[] {
  const withInner = (value: TomlValue): TomlValue[] => {
    if (value.kind === 'array') return [value, ...value.items.flatMap(withInner)];
    return value.kind === 'inline-table' ? [value, ...value.pairs.flatMap((pair) => withInner(pair.value))] : [value];
  };
  return sections.flatMap(({ pairs }) => pairs.flatMap((pair) => withInner(pair.value)));
}

const BLANKS_AND_COMMENTS = /(?:\s+|#[^\n]*)*/y;
const KEY = /"(?:[^"\\]|\\.)*"|'[^']*'|[\w-]+/sy;
const STRING = /"""(?:[^\\]|\\.)*?"{3,5}|'''.*?'{3,5}|"(?:[^"\\]|\\.)*"|'[^']*'/sy;
/** A space may stand between a date and its time. */
const BARE = /(?:\d{4}-\d\d-\d\d (?=\d))?[^\s,\]}#]+/y;

class Scanner {
  private at = 0;
  private line = 1;
  /** The position of the latest table in each array of tables, by the array's path. */
  private readonly latestTables = new Map<string, number>();

  constructor(private readonly text: string) {}

  sections(): TomlSection[] {
    const sections: TomlSection[] = [];
    let header: Span = { path: [], line: 1, start: 0, end: 0 };
    for (;;) {
      const pairs: TomlPair[] = [];
      while (!['', '['].includes(this.peek())) pairs.push(this.pair(header.path));
      sections.push({ ...header, pairs });
      if (this.peek() === '') return sections;
      header = this.header();
    }
  }

  private header(): Span {
    const { at: start, line } = this;
    const inArray = this.take(/\[\[?/y) === '[[';
    const keys = this.keys();
    const path: (string | number)[] = [];
    for (const [index, key] of keys.entries()) {
      path.push(key);
      const name = JSON.stringify(path);
      if (inArray && index === keys.length - 1) this.latestTables.set(name, (this.latestTables.get(name) ?? -1) + 1);
      const latest = this.latestTables.get(name);
      if (latest !== undefined) path.push(latest);
    }
    this.take(/\]\]?/y);
    return { path, line, start, end: this.at };
  }

  private pair(parent: TomlPath): TomlPair {
    const { at: start, line } = this;
    const path = [...parent, ...this.keys()];
    this.take(/=/y);
    const value = this.value(path);
    return { path, line, start, end: value.end, value };
  }

  private keys(): string[] {
    const keys: string[] = [];
    do {
      this.peek();
      const key = this.take(KEY);
      keys.push(/^["']/.test(key) ? String(parse(`key = ${key}`).key) : key);
    } while (this.skip('.'));
    return keys;
  }

  private value(path: TomlPath): TomlValue {
    const first = this.peek();
    const place = { path, line: this.line, start: this.at };
    if (this.skip('[')) {
      const items = this.listUntil(']', (index) => this.value([...path, index]));
      return { ...place, end: this.at, kind: 'array', items };
    }
    if (this.skip('{')) {
      const pairs = this.listUntil('}', () => this.pair(path));
      return { ...place, end: this.at, kind: 'inline-table', pairs };
    }
    const kind = first === '"' || first === "'" ? 'string' : 'bare';
    this.take(kind === 'string' ? STRING : BARE);
    return { ...place, end: this.at, kind };
  }

  private listUntil<Item>(closing: string, read: (index: number) => Item): Item[] {
    const items: Item[] = [];
    while (!this.skip(closing)) {
      items.push(read(items.length));
      this.skip(',');
    }
    return items;
  }

  /** Moves past blanks and comments, and gives the character after them. */
  private peek(): string {
    this.take(BLANKS_AND_COMMENTS);
    return this.text.charAt(this.at);
  }

  private skip(character: string): boolean {
    const found = this.peek() === character;
    if (found) this.at++;
    return found;
  }

  private take(pattern: RegExp): string {
    pattern.lastIndex = this.at;
    const taken = pattern.exec(this.text)?.[0];
    if (taken === undefined) throw new Error(`The text is not valid TOML at line ${this.line}.`);
    this.at += taken.length;
    this.line += taken.split('\n').length - 1;
    return taken;
  }
}
