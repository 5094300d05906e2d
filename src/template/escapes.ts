export type Escape = (text: string) => string;

const HTML_SPECIAL = /["&'<>]/;
/**
 * Longer text is not built by concatenation, because V8 spends about sixty bytes on each concatenated piece until the
 * string is read.
 */
const MAX_CONCATENATED_LENGTH = 65_536;

/** Makes text safe to print between tags and inside a quoted attribute. */
export function escapeHtml(text: string): string {
  // Starting a regular expression costs as much as checking about twenty characters by hand, so short text skips it.
  if (text.length > 24 && !HTML_SPECIAL.test(text)) return text;
  if (text.length > MAX_CONCATENATED_LENGTH) {
    return [...'&"\'<>'].reduce((done, char) => done.split(char).join(entityOf(char.charCodeAt(0))), text);
  }
  let escaped = '';
  let copied = 0;
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    const entity = code > 0x3e ? undefined : entityOf(code);
    if (entity === undefined) continue;
    escaped += text.slice(copied, index) + entity;
    copied = index + 1;
  }
  return copied === 0 ? text : escaped + text.slice(copied);
}

function entityOf(code: number): string | undefined {
  switch (code) {
    case 0x22:
      return '&quot;';
    case 0x26:
      return '&amp;';
    case 0x27:
      return '&#39;';
    case 0x3c:
      return '&lt;';
    case 0x3e:
      return '&gt;';
    default:
      return undefined;
  }
}

/** Percent-encodes the UTF-8 bytes of everything but letters, digits and `_.-`. */
export function escapeUrl(text: string): string {
  return encodeURIComponent(text.toWellFormed()).replace(
    /[!'()*~]/g,
    (char) => `%${char.charCodeAt(0).toString(16).toUpperCase()}`,
  );
}

const JS_LINE_ENDS: Readonly<Record<string, string>> = {
  '\n': '\\n',
  '\r': '\\r',
  '\u2028': '\\n',
  '\u2029': '\\n\\n',
};

/**
 * Escapes text for a quoted string in a script. It also breaks up `</` and `<!--`, so that the text cannot end the
 * `<script>` element.
 */
export function escapeJs(text: string): string {
  return text.replace(/[\\'"\n\r\u2028\u2029]|(?<=<)(?:\/|!--)/g, (found) => JS_LINE_ENDS[found] ?? `\\${found}`);
}

/** Escapes text as HTML, and turns each line break into `<br>`. */
export function escapeText(text: string): string {
  return escapeHtml(text).replace(/\r\n?|\n/g, '<br>\n');
}

export function escapeNothing(text: string): string {
  return text;
}

/** The built-in escapes, keyed by the name that follows `ESCAPE=`, in lower case. */
export const ESCAPES: ReadonlyMap<string, Escape> = new Map([
  ['html', escapeHtml],
  ['1', escapeHtml],
  ['none', escapeNothing],
  ['0', escapeNothing],
  ['url', escapeUrl],
  ['js', escapeJs],
  ['text', escapeText],
  ['double_quote', (text) => `"${text}"`],
  ['strip_newline', (text) => text.replaceAll('\n', ' ')],
]);
