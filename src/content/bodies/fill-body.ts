import type { AttributeSlot, Part, ShortcodeCall, ShortcodeSlot } from '../../markdown/compiled-body.js';
import { LINK_ATTRIBUTES } from '../../markdown/html/html-links.js';
import { htmlText } from '../../markdown/html/html-text.js';
import { isScriptUrl, withoutScriptUrls } from '../../markdown/html/script-urls.js';
import { readPageLink } from '../../markdown/page-link.js';
import { SlotFinder, startsAtRoot } from '../../markdown/slot-finder.js';
import { escapeHtml } from '../../template/escapes.js';
import { andThen, type MaybePromise } from '../maybe-promise.js';
import { type FileContext, fillFileUrl, fillImage } from './file-links.js';
import { urlOfPageLink } from './page-links.js';

export interface BodyContext extends FileContext {
  /** Gives a shortcode's HTML. `inner` is the HTML of what stands between its tags. */
  runShortcode(call: ShortcodeCall, inner: string): MaybePromise<string>;
}

/** The HTML of a compiled body for one request. It is a promise only if a slot has to be waited for. */
export function fillBody(parts: readonly Part[], context: BodyContext): MaybePromise<string> {
  return joinInTurn(parts, (part) => {
    if (typeof part === 'string') return part;
    if (part.kind === 'base') return escapeHtml(context.urls.base);
    if (part.kind === 'file') return fillFileUrl(part, context);
    if (part.kind === 'image') return fillImage(part, context);
    return part.kind === 'attribute' ? fillAttribute(part, context) : fillShortcode(part, context);
  });
}

function fillShortcode(slot: ShortcodeSlot, context: BodyContext): MaybePromise<string> {
  const output = andThen(fillBody(slot.inner, context), (inner) => context.runShortcode(slot, inner));
  // A template may put an argument in an `href`, where escaping does not make `javascript:` harmless.
  // The line break that ends its file would put a space between the shortcode and a comma after it.
  const harmless = andThen(output, (html) => withoutScriptUrls(html).trimEnd());
  // An argument may name a file beside the page, as in `{{< figure src="map.svg" >}}`.
  return andThen(harmless, (html) => fillBody(new SlotFinder().fileParts(html), context));
}

/** In an attribute, a shortcode gives only the text of its output. */
function fillAttribute({ name, value: pieces }: AttributeSlot, context: BodyContext): MaybePromise<string> {
  const filled = joinInTurn(pieces, (piece) =>
    typeof piece === 'string' ? piece : andThen(fillShortcode(piece, context), (html) => htmlText(html).trim()),
  );
  return andThen(filled, (value) => {
    if (isScriptUrl({ name, value })) return '';
    const link = name === 'href' ? readPageLink(value) : undefined;
    // A URL that starts with a shortcode is left alone, since `href` gives templates the site's path already.
    const base = LINK_ATTRIBUTES.has(name) && pieces[0] !== '' && startsAtRoot(value) ? context.urls.base : '';
    return andThen(link && urlOfPageLink(link, context), (url) => `${name}="${escapeHtml(url ?? base + value)}"`);
  });
}

/** Makes one text after the other, so that a site's components run in the order of the body. */
function joinInTurn<T>(items: readonly T[], make: (item: T) => MaybePromise<string>): MaybePromise<string> {
  let joined: MaybePromise<string> = '';
  for (const item of items) joined = andThen(joined, (before) => andThen(make(item), (text) => before + text));
  return joined;
}
