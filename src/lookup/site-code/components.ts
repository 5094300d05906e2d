import { PageLookupError } from '../../errors.js';
import { type AnswersAnyName, anyName } from '../../template/any-name.js';
import { Html } from '../../template/marked-text.js';
import type { Rendering } from '../rendering.js';
import type { HandlerResult } from './extensions.js';
import { runHandler } from './run-handler.js';

/** Makes `embed`, which runs a component or a page handler. `within` names the ones that are already running. */
export function embed(rendering: Rendering, within: readonly string[] = []): AnswersAnyName {
  const { settings, site } = rendering;
  const known = { ...site.config.handlers, ...settings.components };

  return {
    async [anyName](written, args) {
      const same = (name: string): boolean => !settings.caseSensitive && name.toLowerCase() === written.toLowerCase();
      const name = Object.hasOwn(known, written) ? written : Object.keys(known).find(same);
      const handler = name === undefined ? undefined : known[name];
      if (name === undefined || !handler) return undefined;

      const chain = [...within, name];
      if (within.includes(name)) {
        throw new PageLookupError('COMPONENT_CYCLE', `A component embeds itself: ${chain.join(' → ')}.`);
      }
      const aliases = Object.keys(settings.objects).filter((alias) => settings.objects[alias] === 'embed');
      const inner = Object.fromEntries(aliases.map((alias) => [alias, embed(rendering, chain)]));
      const result = await runHandler(rendering, handler, {
        templateName: name + settings.templateSuffix,
        args,
        prepare: (template) => template.offer(inner),
      });
      return new Html(contentOf(name, result));
    },
  };
}

/** The HTML in a component's result. A redirect is an error, because a component is only part of a page. */
export function contentOf(name: string, { content, redirect }: HandlerResult): string {
  if (redirect === undefined) return String(content ?? '');
  throw new PageLookupError('TEMPLATE_RUNTIME', `The component "${name}" redirects, which only a page can do.`);
}
