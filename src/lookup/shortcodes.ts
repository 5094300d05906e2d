import type { ShortcodeCall } from '../markdown/compiled-body.js';
import { Html, RequestText } from '../template/marked-text.js';
import { contentOf } from './components.js';
import type { Rendering } from './rendering.js';
import { runHandler } from './run-handler.js';
import type { Settings } from './settings.js';
import type { SiteParts } from './visit.js';

/** The names that a body may use as shortcodes. */
export function shortcodeNames({ templates }: SiteParts, settings: Settings): string[] {
  return [...Object.keys(settings.components), ...templates.shortcodes(settings).keys()];
}

/** The output of the component of that name, or else of its template in `shortcodes/`. */
export async function runShortcode(rendering: Rendering, call: ShortcodeCall, inner: string): Promise<string> {
  const { site, settings } = rendering;
  const { name, positional, named, innerSource } = call;
  const texts = { ...named, ...Object.fromEntries(positional.map((text, at) => [`arg${at + 1}`, text])), innerSource };
  // As `RequestText`, an argument is escaped even on a site whose templates escape nothing else.
  const marked = Object.entries(texts).map(([key, text]) => [key, new RequestText(text)]);
  const values = { ...Object.fromEntries(marked), inner: new Html(inner) };

  const templateName = site.templates.shortcodes(settings).get(name) ?? name + settings.templateSuffix;
  const component = Object.hasOwn(settings.components, name) ? settings.components[name] : undefined;
  if (component) {
    const result = await runHandler(rendering, component, {
      templateName,
      args: positional,
      params: { ...texts, inner },
      prepare: (template) => template.offer(values),
    });
    return contentOf(name, result).trimEnd();
  }
  const template = await rendering.fill(templateName);
  template.offer(values);
  // The line break that ends a template's file would put a space between a shortcode and the comma after it.
  return (await rendering.output(template)).trimEnd();
}
