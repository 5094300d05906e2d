import { errorAt, type Site } from '../../../template/source/location.js';
import { IDENTIFIER } from './text-line.js';

/** What starts a directive, and what starts a placeholder. */
export interface Tokens {
  readonly directiveToken: string;
  readonly placeholder: string;
}

export interface Load extends Tokens {
  readonly site: Site;
  readonly name: string;
  readonly alias: string;
  /** Do not look beside the loading file. */
  readonly abs: boolean;
}

/** Reads one directive from left to right. Whatever is left over at the end is ignored, such as `-->`. */
export class DirectiveLine {
  #rest: string;
  readonly #end: number;

  /** `text` follows the directive token, and stands at `start`. */
  constructor(
    text: string,
    private readonly start: Site,
  ) {
    this.#end = start.offset + text.length;
    this.#rest = text.trimStart();
  }

  get site(): Site {
    return { ...this.start, offset: this.#end - this.#rest.length };
  }

  get rest(): string {
    return this.#rest;
  }

  /** `pattern` starts with `^`. */
  take(pattern: RegExp): string | undefined {
    const found = pattern.exec(this.#rest)?.[0];
    if (found !== undefined) this.#rest = this.#rest.slice(found.length).trimStart();
    return found;
  }

  need(pattern: RegExp, what: string): string {
    return this.take(pattern) ?? this.refuse(`Expected ${what} here.`);
  }

  refuse(message: string): never {
    throw errorAt(this.site, 'TEMPLATE_SYNTAX', message);
  }

  /** `NAME as ALIAS`, after `#import` or `#load`. */
  nameAndAlias(): { site: Site; name: string; alias: string } {
    const { site } = this;
    const name = this.#quoted() ?? this.need(/^[^\s"']+/, 'the name of a file or module');
    this.need(/^as\b/, '"as" and a name');
    return { site, name, alias: this.need(IDENTIFIER, 'a name') };
  }

  /** `"file" as ALIAS (abs, directive_token = "<!--#", placeholder = %)` */
  load({ directiveToken, placeholder }: Tokens): Load {
    const load = { ...this.nameAndAlias(), directiveToken, placeholder, abs: false };
    this.list(() => {
      const key = this.need(/^(?:abs|directive_token|placeholder)\b/, 'abs, directive_token or placeholder');
      if (key === 'abs') {
        load.abs = true;
        return;
      }
      this.need(/^=/, '"="');
      load[key === 'placeholder' ? key : 'directiveToken'] = this.#quoted() ?? this.need(/^[^\s,)"']+/, 'a token');
    });
    return load;
  }

  /** Items in parentheses, or `undefined` if there are no parentheses. */
  list<T>(readItem: () => T): T[] | undefined {
    if (!this.take(/^\(/)) return undefined;
    const items: T[] = [];
    while (!this.take(/^\)/)) {
      items.push(readItem());
      this.need(/^(?:,|(?=\)))/, '"," or ")"');
    }
    return items;
  }

  #quoted(): string | undefined {
    return this.take(/^(?:"[^"]+"|'[^']+')/)?.slice(1, -1);
  }
}
