import { andThen } from '../../content/maybe-promise.js';
import type { PageRecord } from '../../content/reading/pages.js';
import type { LoadedTemplate } from '../../engines/engine.js';
import { RenderContext } from '../../lookup/render-context.js';
import { builtInName } from '../../lookup/site-code/smart-objects.js';
import type { Visit } from '../../lookup/visit.js';
import { type AnswersAnyName, anyName } from '../../template/any-name.js';

/** The names that a template read from `loop` or from a loop's items, each with those that it read below that name. */
export type Reads = Map<string, Reads>;

const NO_ANSWERS: AnswersAnyName = { [anyName]: () => undefined };

/**
 * Finds what a page's template reads from `loop`, by filling it with a loop object that records each read. Parsing
 * could not tell this in every template language. The site's hooks and own smart objects do not run, as they may have
 * effects.
 */
export async function loopReads(
  visit: Visit,
  page: PageRecord,
  template: LoadedTemplate,
  loop: AnswersAnyName,
): Promise<Reads> {
  const reads: Reads = new Map();
  const objects = { ...visit.settings.objects };
  let usesLoop = false;
  for (const [name, definition] of Object.entries(objects)) {
    const builtIn = typeof definition === 'string' ? builtInName(definition) : undefined;
    if (builtIn === 'loop') {
      objects[name] = () => recordingReads(loop, reads);
      usesLoop ||= template.uses(name);
    } else if (definition && (!builtIn || builtIn === 'embed')) {
      objects[name] = () => NO_ANSWERS;
    }
  }
  if (!usesLoop) return reads;
  const rendering = new RenderContext({ ...visit, settings: { ...visit.settings, hooks: [], objects } }, page, false);
  const filled = await rendering.fill(page.template);
  // A template may fail without the site's own code. That is no fault of the page, and what it read until then counts.
  await filled.render().catch(() => undefined);
  return reads;
}

function recordingReads(source: AnswersAnyName, reads: Reads): AnswersAnyName {
  return {
    [anyName]: (name, args) =>
      andThen(source[anyName](name, args), (answer) => {
        const below = reads.get(name) ?? new Map();
        reads.set(name, below);
        return Array.isArray(answer) ? answer.map((item) => recordingReads(item, below)) : answer;
      }),
  };
}
