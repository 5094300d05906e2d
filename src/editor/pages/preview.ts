import { Reader } from '../../content/reader.js';
import { pageRecord } from '../../content/reading/pages.js';
import { SHADOWED } from '../../content/shadowed-columns.js';
import { codeOf, messageOf } from '../../errors.js';
import { fillPage } from '../../lookup/fill-page.js';
import { RenderContext } from '../../lookup/render-context.js';
import { type HtmlToken, htmlTokens } from '../../markdown/html/html-tokens.js';
import { escapeHtml } from '../../template/escapes.js';
import { RequestText } from '../../template/marked-text.js';
import { Refusal } from '../forms/refusal.js';
import type { Outcome } from '../requests/outcome.js';
import type { Guest } from '../requests/visit.js';
import { columnsOf, type PageValues } from './page-values.js';
import { refuseAddedHtml } from './refuse-added-html.js';
import type { StoredPage } from './stored-page.js';

const BADGE_STYLE =
  'position:fixed;z-index:2147483647;inset:auto 1rem 1rem auto;margin:0;padding:.4rem 1rem;border-radius:2rem;' +
  'background:#1c2433;color:#fff;font:600 14px/1.5 system-ui,sans-serif';

/** Renders a page in its real template, even if it is a draft, with any changes that are not saved yet. */
export async function preview(guest: Guest, stored: StoredPage, changes: PageValues = {}): Promise<Outcome> {
  const { site, snapshot, texts } = guest;
  const written = columnsOf(snapshot.queries.schema, stored, changes);
  refuseAddedHtml(guest, stored, written.page);
  const structure = { ...stored.node, ...written.structure };
  const shadowed = Object.fromEntries(
    Object.entries(SHADOWED).map(([name, alias]) => [alias, structure[name] ?? null]),
  );
  const page = pageRecord(snapshot, {
    ...structure,
    ...shadowed,
    ...stored.row,
    ...written.page,
    lang: stored.language.lang,
  });
  if (!page) throw new Refusal(texts.say('problem.missing'), 404);

  const settings = site.locations.settingsFor(page.pageId);
  const visit = { site, reader: new Reader(snapshot), settings };
  const render = async (): Promise<string> => {
    if (page.internalId !== settings.status404) {
      const { rendering, template } = await fillPage(visit, page);
      return rendering.output(template);
    }
    // `fillPage` would read the not-found page from the database again.
    const rendering = new RenderContext(visit, page, true, { [settings.msgParam]: new RequestText(page.pageId) });
    return rendering.output(await rendering.fill(page.template));
  };
  const html = await render().catch((error) => {
    if (codeOf(error) === 'LIMIT_EXCEEDED') throw new Refusal(messageOf(error));
    if (!guest.user || !codeOf(error)?.startsWith('TEMPLATE_')) throw error;
    throw new Refusal([{ field: 'template', message: texts.say('page.brokenTemplate', { reason: messageOf(error) }) }]);
  });
  const badge = `<p lang="${texts.lang}" role="status" style="${BADGE_STYLE}">${escapeHtml(texts.say('page.preview'))}</p>`;
  return { kind: 'document', type: 'text/html', body: withBase(html, site.urls.path(page.pageId)) + badge };
}

/** Adds a `<base>`, so that relative links and stylesheets lead where they will from the page's own URL. */
function withBase(html: string, url: string): string {
  const tokens = htmlTokens(html);
  const startTag = (name: string): HtmlToken | undefined =>
    tokens.find((token) => token.kind === 'start' && token.name === name);
  if (startTag('base')) return html;
  // Without a <head>, the <base> goes after the doctype, which must come first. The tokenizer reports it as a comment.
  const first = tokens.find((token) => token.kind !== 'text' || token.text.trim());
  const at = (startTag('head') ?? (first?.kind === 'comment' ? first : undefined))?.end ?? 0;
  return `${html.slice(0, at)}<base href="${escapeHtml(url)}">${html.slice(at)}`;
}
