import { errorAt, type SourceLocation } from '../../../template/source/location.js';
import { IDENTIFIER } from './text-line.js';

/** The strings that start a directive and a placeholder. */
export interface Tokens {
  readonly directiveToken: string;
  readonly placeholder: string;
}

export interface Load extends Tokens {
  readonly location: SourceLocation;
  readonly name: string;
  readonly alias: string;
  /** If true, the file is looked for only in the template folders, and not beside the file that loads it. */
  readonly abs: boolean;
}

/** Reads one directive from left to right. Any text left over at the end, such as `-->`, is ignored. */
export class DirectiveLine {
  #rest: string;
  readonly #end: number;

  /** `text` is the rest of the line after the directive token, and `start` is its location. */
  constructor(
    text: string,
    private readonly start: SourceLocation,
  ) {
    this.#end = start.offset + text.length;
    this.#rest = text.trimStart();
  }

  get location(): SourceLocation {
    return { ...this.start, offset: this.#end - this.#rest.length };
  }

  get rest(): string {
    return this.#rest;
  }

  /** Consumes and returns the next text if it matches `pattern`, which must start with `^`. */
  take(pattern: RegExp): string | undefined {
    const found = pattern.exec(this.#rest)?.[0];
    if (found !== undefined) this.#rest = this.#rest.slice(found.length).trimStart();
    return found;
  }

  expect(pattern: RegExp, what: string): string {
    return this.take(pattern) ?? this.refuse(`Expected ${what} here.`);
  }

  refuse(message: string): never {
    throw errorAt(this.location, 'TEMPLATE_SYNTAX', message);
  }

  /** Reads the `NAME as ALIAS` that follows `#import` or `#load`. */
  nameAndAlias(): { location: SourceLocation; name: string; alias: string } {
    const { location } = this;
    const name = this.#quoted() ?? this.expect(/^[^\s"']+/, 'the name of a file or module');
    this.expect(/^as\b/, '"as" and a name');
    return { location, name, alias: this.expect(IDENTIFIER, 'a name') };
  }

  /** Reads the rest of a `#load`, such as `"file" as ALIAS (abs, directive_token = "<!--#", placeholder = %)`. */
  load({ directiveToken, placeholder }: Tokens): Load {
    const load = { ...this.nameAndAlias(), directiveToken, placeholder, abs: false };
    this.list(() => {
      const key = this.expect(/^(?:abs|directive_token|placeholder)\b/, 'abs, directive_token or placeholder');
      if (key === 'abs') {
        load.abs = true;
        return;
      }
      this.expect(/^=/, '"="');
      load[key === 'placeholder' ? key : 'directiveToken'] = this.#quoted() ?? this.expect(/^[^\s,)"']+/, 'a token');
    });
    return load;
  }

  /** Reads a list in parentheses, or returns `undefined` if there are no parentheses. */
  list<T>(readItem: () => T): T[] | undefined {
    if (!this.take(/^\(/)) return undefined;
    const items: T[] = [];
    while (!this.take(/^\)/)) {
      items.push(readItem());
      this.expect(/^(?:,|(?=\)))/, '"," or ")"');
    }
    return items;
  }

  #quoted(): string | undefined {
    return this.take(/^(?:"[^"]+"|'[^']+')/)?.slice(1, -1);
  }
}
