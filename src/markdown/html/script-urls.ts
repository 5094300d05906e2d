import { type HtmlAttribute, htmlTokens } from './html-tokens.js';

const URL_ATTRIBUTES = new Set(['href', 'src', 'action', 'formaction', 'poster', 'cite', 'data', 'xlink:href']);
/** These are the schemes that the Markdown parser refuses in a link. */
const FORBIDDEN = /^(?:javascript:|vbscript:|file:|data:(?!image\/(?:gif|png|jpeg|webp);))/i;

/** Whether the attribute is a URL that could run a script. Browsers skip spaces and control characters in a scheme. */
export function isScriptUrl({ name, value }: Pick<HtmlAttribute, 'name' | 'value'>): boolean {
  return URL_ATTRIBUTES.has(name) && FORBIDDEN.test(value.replace(/[\p{Cc} ]+/gu, ''));
}

/** The same HTML, less the attributes for which `isScriptUrl` holds. */
export function withoutScriptUrls(html: string): string {
  const attributes = htmlTokens(html).flatMap((token) => (token.kind === 'start' ? token.attributes : []));
  let [kept, copied] = ['', 0];
  for (const { start, end } of attributes.filter(isScriptUrl)) {
    kept += html.slice(copied, start);
    copied = end;
  }
  return kept + html.slice(copied);
}
