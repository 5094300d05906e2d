import { likelyLocale } from './language.js';

/**
 * A warning for a language tag that browsers and search engines will not understand, such as `jp` for `ja`.
 * A country's code that is also a language, as `se` is Northern Sami, gets none, because a site may mean it.
 */
export function languageTagAdvice(tag: string): string | undefined {
  const typed = tag.trim().replaceAll('_', '-');
  const [first = '', ...rest] = typed.split('-');
  // A private tag, which starts with `x-`, or a name of the site's own is taken to be meant.
  if (!/^[a-z]{2,3}$/i.test(first)) return undefined;
  const advise = (cause: string, right: string | undefined): string =>
    `Browsers and search engines will not understand the language "${tag}": ${cause}. ` +
    (right ? `Use "${right}" for ${nameOf('language', right)}.` : 'Use a tag such as "en" or "pt-BR".');

  // Intl names every language that has a code of two letters, but not all that have three.
  if (first.length === 2 && !nameOf('language', first)) {
    const country = nameOf('region', first.toUpperCase());
    if (!country) return advise(`no language has the code "${first}"`, undefined);
    const spoken = likelyLocale(`und-${first}`)?.language;
    return advise(`"${first}" is the code of a country (${country})`, spoken && canonical([spoken, ...rest].join('-')));
  }

  const right = canonical(typed);
  if (!right) return advise('it does not have the form of a language tag', undefined);
  const region = /^[a-z]+(?:-[a-z]{4})?-([a-z]{2})(?:-|$)/i.exec(typed)?.[1]?.toUpperCase();
  if (region && (new Intl.Locale(right).region !== region || !nameOf('region', region))) {
    return advise(`no country has the code "${region}"`, nameOf('region', region) ? right : first.toLowerCase());
  }
  return undefined;
}

function canonical(tag: string): string | undefined {
  try {
    return new Intl.Locale(tag).toString();
  } catch {
    return undefined;
  }
}

function nameOf(type: 'language' | 'region', code: string): string | undefined {
  return (
    canonical(type === 'region' ? `und-${code}` : code) &&
    new Intl.DisplayNames('en', { type, fallback: 'none' }).of(code)
  );
}
