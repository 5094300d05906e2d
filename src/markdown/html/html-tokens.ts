import { libraries } from '../libraries.js';

/** A stretch of the HTML. `end` is the offset after its last character. */
interface Span {
  start: number;
  end: number;
}

export interface HtmlAttribute extends Span {
  /** In lower case. */
  name: string;
  /** With character references decoded. */
  value: string;
}

export interface StartTag extends Span {
  kind: 'start';
  /** In lower case. */
  name: string;
  attributes: HtmlAttribute[];
}

/** A `comment` may also be a doctype or a processing instruction. */
export type HtmlToken =
  StartTag | (Span & ({ kind: 'end'; name: string } | { kind: 'text'; text: string } | { kind: 'comment' }));

/** Splits HTML as a browser does. It builds no tree, so the time it takes does not depend on how elements nest. */
export function htmlTokens(html: string): HtmlToken[] {
  const tokens: HtmlToken[] = [];
  let tag: StartTag;
  let attribute: HtmlAttribute;
  const nameAt = (start: number, end: number): string => html.slice(start, end).toLowerCase();
  const afterBracket = (from: number): number => html.indexOf('>', from) + 1 || html.length;

  const addText = (text: string, end: number): void => {
    const last = tokens.at(-1);
    if (last?.kind === 'text') Object.assign(last, { text: last.text + text, end });
    else tokens.push({ kind: 'text', text, start: last?.end ?? 0, end });
  };
  const addComment = (start: number, end: number): void => {
    tokens.push({ kind: 'comment', start: html.lastIndexOf('<', start - 1), end: afterBracket(end) });
  };
  const addStartTag = (bracket: number): void => {
    tag.end = bracket + 1;
    tokens.push(tag);
  };

  const tokenizer = new (libraries.htmlParser().Tokenizer)(
    {},
    {
      ontext: (start, end) => addText(html.slice(start, end), end),
      ontextentity: (point, end) => addText(String.fromCodePoint(point), end),
      onopentagname(start, end) {
        tag = { kind: 'start', name: nameAt(start, end), attributes: [], start: start - 1, end };
      },
      onattribname(start, end) {
        attribute = { name: nameAt(start, end), value: '', start, end };
        tag.attributes.push(attribute);
      },
      onattribdata(start, end) {
        attribute.value += html.slice(start, end);
      },
      onattribentity(point) {
        attribute.value += String.fromCodePoint(point);
      },
      onattribend(_quote, end) {
        attribute.end = end;
      },
      onopentagend: addStartTag,
      onselfclosingtag: addStartTag,
      onclosetag(start, end) {
        tokens.push({ kind: 'end', name: nameAt(start, end), start: start - 2, end: afterBracket(end) });
      },
      oncomment: addComment,
      oncdata: addComment,
      ondeclaration: addComment,
      onprocessinginstruction: addComment,
      onend() {},
    },
  );
  tokenizer.write(html);
  tokenizer.end();
  return tokens;
}
