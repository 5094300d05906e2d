import type { Row, Value } from '../db/tables.js';

/** One row of `lang`. */
export class Language {
  /** As the database spells it. */
  readonly lang: string;
  /** Fit for a header or an `hreflang`, whatever an adopted table holds. */
  readonly tag: string;
  private ownName: string | undefined;
  private direction: 'ltr' | 'rtl' | undefined;

  constructor(readonly row: Readonly<Row>) {
    this.lang = String(row.lang);
    this.tag = this.lang.trim().replace(/[^a-z\d]+/gi, '-');
  }

  /** A column of its row, else what `Intl` knows of it. The name may be in any case. */
  field(name: string): Value | undefined {
    const key = name.toLowerCase();
    for (const column in this.row) if (column.toLowerCase() === key) return this.row[column];
    if (key === 'textdirection') return this.textDirection;
    return key === 'languagename' ? this.languageName : undefined;
  }

  get textDirection(): 'ltr' | 'rtl' {
    this.direction ??= RIGHT_TO_LEFT.has(likelyLocale(this.tag)?.script ?? '') ? 'rtl' : 'ltr';
    return this.direction;
  }

  /** What its speakers call it. */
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

/** Equal for two spellings of one tag. */
export function foldTag(tag: string): string {
  return tag.toLowerCase().replaceAll('_', '-');
}
