/** The interface in one language. */
export class Texts {
  /** The texts by group and name. Templates read them as `t`. */
  readonly grouped: Record<string, Record<string, string>> = {};
  private readonly times: Intl.DateTimeFormat;

  constructor(
    readonly lang: string,
    /** Its keys have the form `group.name`. */
    private readonly all: ReadonlyMap<string, string>,
  ) {
    for (const [key, text] of all) {
      const [group = '', name = ''] = key.split('.');
      this.grouped[group] = { ...this.grouped[group], [name]: text };
    }
    const parts = { year: 'numeric', month: 'short', day: 'numeric', hour: '2-digit', minute: '2-digit' } as const;
    this.times = new Intl.DateTimeFormat(lang, { ...parts, timeZoneName: 'short' });
  }

  /** A text with each `{name}` in it filled. */
  say(key: string, values: Readonly<Record<string, string | number>> = {}): string {
    const text = this.find(key);
    if (text === undefined) throw new TypeError(`The interface has no text "${key}".`);
    return text.replace(/\{(\w+)\}/g, (_, name: string) => values[name]?.toLocaleString(this.lang) ?? '');
  }

  find(key: string): string | undefined {
    return this.all.get(key);
  }

  /** Formats a time in the server's time zone, and names that zone. */
  time(milliseconds: number): string {
    return this.times.format(milliseconds);
  }

  /** Returns the name of another language in this one. */
  languageName(tag: string): string {
    try {
      return new Intl.DisplayNames(this.lang, { type: 'language', languageDisplay: 'standard' }).of(tag) ?? tag;
    } catch {
      // Plain SQL may have stored something that is not a valid language tag.
      return tag;
    }
  }
}
