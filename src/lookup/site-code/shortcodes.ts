import type { FileContext } from '../../content/bodies/file-links.js';
import { REF_SHORTCODES, urlOfRef } from '../../content/bodies/page-refs.js';
import type { TemplateDriver } from '../../engines/engine.js';
import type { ShortcodeCall } from '../../markdown/compiled-body.js';
import { escapeHtml } from '../../template/escapes.js';
import { Html, RequestText } from '../../template/marked-text.js';
import type { Rendering } from '../rendering.js';
import type { Settings } from '../settings.js';
import type { SiteParts } from '../visit.js';
import { contentOf } from './components.js';
import { runHandler } from './run-handler.js';

/** The names that a body may use as shortcodes. */
export function shortcodeNames({ templates }: SiteParts, settings: Settings): string[] {
  return [...Object.keys(settings.components), ...templates.shortcodes(settings).keys(), ...REF_SHORTCODES];
}

/** How links are resolved in the body of the page `from`, for a visitor of the page that is being rendered. */
export function linkContext({ site, reader, urls, page, settings }: Rendering, from: number | null): FileContext {
  return { reader, urls, from, language: page.language, defaultLang: settings.defaultLang, media: site.config.media };
}

/** The output of the component of that name, else of its template in `shortcodes/`, else of the built-in one. */
export async function runShortcode(rendering: Rendering, call: ShortcodeCall, inner: string): Promise<string> {
  const { site, settings, page } = rendering;
  const { name, positional, named, innerSource } = call;
  const file = site.templates.shortcodes(settings).get(name);
  const component = Object.hasOwn(settings.components, name) ? settings.components[name] : undefined;
  if (!file && !component && REF_SHORTCODES.includes(name)) {
    return escapeHtml(await urlOfRef(call, linkContext(rendering, page.internalId)));
  }

  const numbered = positional.map((text, at): [string, string] => [`arg${at + 1}`, text]);
  const texts = [...Object.entries(named), ...numbered, ['innerSource', innerSource] as const];
  // As `RequestText`, an argument is escaped even on a site whose templates escape nothing else.
  const values = Object.fromEntries(texts.map(([key, text]) => [key, new RequestText(text)]));
  const offerTo = (template: TemplateDriver): void => {
    template.offer(values);
    template.offer({ inner: new Html(inner) });
  };
  const templateName = file ?? name + settings.templateSuffix;
  if (component) {
    const params = { ...Object.fromEntries(texts), inner };
    return contentOf(
      name,
      await runHandler(rendering, component, { templateName, args: positional, params, prepare: offerTo }),
    );
  }
  const template = await rendering.fill(templateName);
  offerTo(template);
  return rendering.output(template);
}
