import { isUtf8 } from 'node:buffer';
import querystring from 'node:querystring';
import { Reader } from '../../content/reader.js';
import { decodeText } from '../../text/decode-text.js';
import { FinishedPage } from '../replies/finished-page.js';
import { addVary, send } from '../replies/replies.js';
import { acceptedLanguages, RequestView } from '../requests/request-view.js';
import type { Document } from './document.js';
import { searchPage } from './search-page.js';

export const searchDocument: Document = async ({ site, queues, request, reply, path }) => {
  const settings = site.locations.settingsFor(path);
  const output = await queues.search.run(async () => {
    const snapshot = await site.reachable();
    const visit = { site, snapshot, reader: new Reader(snapshot), settings, request: new RequestView(request, path) };
    return searchPage(visit, formFields(request.url, settings.charset), acceptedLanguages(request.headers));
  }, request.socket);
  if (!output) return false;
  send(addVary(reply, 'Accept-Language'), await new FinishedPage(output).reply(request.headers));
  return true;
};

/** A browser sends a form in the charset of its page, with a character reference for what that lacks. */
function formFields(url: string, charset: string): querystring.ParsedUrlQuery {
  const decode = (field: string): string => {
    const unescaped = field.replace(/%([\da-f]{2})/gi, (_, hex) => String.fromCharCode(Number.parseInt(hex, 16)));
    const bytes = Buffer.from(unescaped, 'latin1');
    if (/^utf-?8$/i.test(charset)) return bytes.toString();
    const text = isUtf8(bytes) ? bytes.toString() : decodeText(bytes, { file: undefined, encoding: charset });
    return text.replace(/&#(\d{1,6});/g, (_, code) => String.fromCodePoint(Number(code)));
  };
  return querystring.parse(url.replace(/^[^?]*\??/, ''), '&', '=', { decodeURIComponent: decode });
}
