import { Html } from '../../template/marked-text.js';
import { typedTexts } from '../forms/typed-texts.js';

/** A form that was sent without a session travels through the login form as fields with this prefix. Nothing is stored. */
const PREFIX = 'carried.';

type Fields = Map<string, string>;

/** Returns the fields of a form that should be kept through a login, or undefined if none of them holds text. */
export function worthCarrying(typed: Iterable<[string, string]> = []): Fields | undefined {
  const fields = new Map([...typed].filter(([name]) => !/^_(token|action|password)/.test(name)));
  return typedTexts(fields).length > 0 ? fields : undefined;
}

/** The form that a login form has carried, if any. */
export function carriedBy(login: Iterable<[string, string]> = []): Fields | undefined {
  const own = [...login].filter(([name]) => name.startsWith(PREFIX));
  return worthCarrying(own.map(([name, value]) => [name.slice(PREFIX.length), value]));
}

/** The fields for `login.tmpl`. Each text is there once, both to be read and to be sent again. */
export function carriedView(carried: Fields): { name: string; label?: string; value: string | Html }[] {
  const shown = new Set(typedTexts(carried).map(({ name }) => name));
  return [...carried].map(([label, value]) => {
    const name = PREFIX + label;
    // Quotation marks need no escaping in a textarea, and escaping them would make the page larger than the form.
    const inTextarea = (): Html => new Html(value.replaceAll('&', '&amp;').replaceAll('<', '&lt;'));
    return shown.has(label) ? { name, label, value: inTextarea() } : { name, value };
  });
}
