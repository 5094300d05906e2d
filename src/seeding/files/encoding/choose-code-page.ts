import iconv from 'iconv-lite';
import { foldTag, likelyLocale } from '../../../content/languages/language.js';
import { PageLookupError } from '../../../errors.js';

export const WESTERN = 'windows-1252';

/** The scripts, and the languages in Latin script, for which Windows uses another code page than the Western one. */
const CODE_PAGES = Object.entries({
  'windows-874': ['Thai'],
  'windows-1250': ['bs', 'cs', 'dsb', 'hr', 'hsb', 'hu', 'pl', 'ro', 'sk', 'sl', 'sq', 'sr', 'tk'],
  'windows-1251': ['Cyrl'],
  'windows-1253': ['Grek'],
  'windows-1254': ['az', 'tr', 'uz'],
  'windows-1255': ['Hebr'],
  'windows-1256': ['Arab'],
  'windows-1257': ['et', 'lt', 'lv'],
  'windows-1258': ['vi'],
});

/** A piece of a file that has not been decoded yet: each character of `raw` stands for one byte. */
export interface Sample {
  /** The language is empty if the piece has none. */
  readonly lang: string;
  readonly raw: string;
}

interface Vote {
  readonly lang: string;
  readonly isEnglish: boolean;
  readonly codePage: string;
  readonly bytes: Buffer;
}

/** Chooses a code page that decodes every sample in the same way as the usual code page of the sample's language. */
export function chooseCodePage(samples: Iterable<Sample>, file: string): string {
  const votes = [...bytesByLanguage(samples)].map(([lang, bytes]) => voteOf(lang, Buffer.from([...bytes])));
  // English can be written in every code page, so its samples are ignored if the languages disagree.
  const others = votes.filter(({ isEnglish }) => !isEnglish);
  const chosen = agreedBy(votes) ?? agreedBy(others);
  if (chosen) return chosen;
  const needs = others.map(({ lang, codePage }) => `${nameOfCodePage(codePage)} for "${lang}"`).join(', ');
  const message = `The file is not UTF-8, and its languages call for different code pages: ${needs}. Save it as UTF-8.`;
  throw new PageLookupError('FILE_ENCODING', message, { file });
}

export function nameOfCodePage(codePage: string): string {
  return codePage.replace('windows', 'Windows');
}

/** Collects the bytes beyond ASCII, because only those differ between the code pages. */
function bytesByLanguage(samples: Iterable<Sample>): Map<string, Set<number>> {
  const found = new Map<string, Set<number>>();
  for (const { lang, raw } of samples) {
    for (const byte of raw.match(/[\x80-\xff]/g) ?? []) {
      found.set(lang, (found.get(lang) ?? new Set<number>()).add(byte.charCodeAt(0)));
    }
  }
  return found;
}

function voteOf(lang: string, bytes: Buffer): Vote {
  const { language = 'en', script = '' } = likelyLocale(foldTag(lang)) ?? {};
  const [usual = WESTERN] = CODE_PAGES.find(([, users]) => users.includes(script === 'Latn' ? language : script)) ?? [];
  const codePage = iconv.decode(bytes, usual).includes('\ufffd') ? WESTERN : usual;
  return { lang, isEnglish: language === 'en', codePage, bytes };
}

function agreedBy(votes: readonly Vote[]): string | undefined {
  return [...votes.map(({ codePage }) => codePage), WESTERN].find((candidate) =>
    votes.every(({ bytes, codePage }) => iconv.decode(bytes, candidate) === iconv.decode(bytes, codePage)),
  );
}
