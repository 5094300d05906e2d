import type { Row, Value } from '../../db/tables.js';

/** One row of `lang`. */
export class Language {
  /** The language's key, as the database and pageIds spell it, such as `pt_BR`. */
  readonly lang: string;
  /** The tag for a header or an `hreflang`, such as `pt-BR`. It is safe there whatever an adopted table holds. */
  readonly tag: string;
  private ownName: string | undefined;
  private validTag: string | undefined;
  private direction: 'ltr' | 'rtl' | undefined;

  constructor(readonly row: Readonly<Row>) {
    this.lang = String(row.lang);
    this.tag = this.lang.trim().replace(/[^a-z\d]+/gi, '-');
  }

  /** What a template gets for a name in any case: a column of the row, or else what `Intl` knows of the language. */
  field(name: string): Value | undefined {
    const key = name.toLowerCase();
    if (key === 'lang') return printedTag(this.lang);
    for (const column in this.row) if (column.toLowerCase() === key) return this.row[column];
    if (key === 'textdirection') return this.textDirection;
    return key === 'languagename' ? this.languageName : undefined;
  }

  /** The tag to give to `Intl`. It is English for a language that `Intl` does not know, on every machine. */
  get locale(): string {
    this.validTag ??= (likelyLocale(this.tag) && Intl.DateTimeFormat.supportedLocalesOf(this.tag)[0]) ?? 'en';
    return this.validTag;
  }

  get textDirection(): 'ltr' | 'rtl' {
    this.direction ??= RIGHT_TO_LEFT.has(likelyLocale(this.tag)?.script ?? '') ? 'rtl' : 'ltr';
    return this.direction;
  }

  /** The language's name in the language itself. */
  get languageName(): string {
    this.ownName ??= likelyLocale(this.tag) && new Intl.DisplayNames(this.tag, { type: 'language' }).of(this.tag);
    return this.ownName ?? this.lang;
  }
}

/** ISO 15924 codes of the living scripts that run from right to left. */
const RIGHT_TO_LEFT = new Set(['Arab', 'Hebr', 'Thaa', 'Syrc', 'Nkoo', 'Adlm', 'Rohg', 'Mand', 'Samr', 'Yezi']);

/** A tag with the script and region that it most likely means: `zh-TW` is `zh-Hant-TW`. */
export function likelyLocale(tag: string): Intl.Locale | undefined {
  try {
    return new Intl.Locale(tag).maximize();
  } catch {
    return undefined;
  }
}

/** A language's key as templates print it. Browsers understand `pt-BR`, but not `pt_BR`. */
export function printedTag(lang: string): string {
  return lang.replaceAll('_', '-');
}

/** Gives the same text for all spellings of one tag. */
export function foldTag(tag: string): string {
  return printedTag(tag).toLowerCase();
}
