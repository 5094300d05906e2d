import { z } from 'zod';
import { CaseInsensitiveMap } from '../../content/case-insensitive-map.js';
import type { PageRecord } from '../../content/reading/pages.js';
import type { Loops } from '../../content/reading/texts.js';
import type { LoadedTemplate } from '../../engines/engine.js';
import { RenderContext } from '../../lookup/render-context.js';
import type { Visit } from '../../lookup/visit.js';
import { Loop } from '../../objects/loop.js';
import { type AnswersAnyName, anyName } from '../../template/any-name.js';
import { loopReads, type Reads } from './loop-reads.js';

type Item = { [name: string]: string | number | null | Item[] };

const item: z.ZodType<Item, Item> = z.lazy(() =>
  z.record(z.string(), z.union([z.string(), z.number(), z.null(), z.array(item)])),
);

export const loopsSchema = z.record(z.string(), z.array(item));

/**
 * The loops that a page's template reads, with only the parameters and nested loops that it reads from their items.
 * A loop or parameter in `extra` is shown wherever it occurs, and such a loop has all of its parameters.
 */
export async function pageLoops(
  visit: Visit,
  page: PageRecord,
  template: LoadedTemplate,
  extra: readonly string[],
): Promise<Record<string, Item[]>> {
  const loop = new Loop(new RenderContext(visit, page, false));
  const reads = await loopReads(visit, page, template, loop);
  if (reads.size === 0 && extra.length === 0) return {};

  const layers = await visit.reader.loops(page.language, page.internalId);
  const stored = storedNames(layers);
  const spelling = (name: string): string => stored.get(name, visit.settings.caseSensitive) ?? name;
  const extraNames = extra.map(spelling);

  const show = async (source: AnswersAnyName, asked: readonly Reads[], always: readonly string[]): Promise<Item> => {
    const read = asked.flatMap((one) => [...one]);
    const shown = new Map<string, Item[string]>();
    for (const name of new Set([...read.map(([typed]) => spelling(typed)), ...always, ...extraNames])) {
      const answer = await source[anyName](name, []);
      if (Array.isArray(answer)) {
        const below = read.flatMap(([typed, inner]) => (spelling(typed) === name ? [inner] : []));
        const params = extraNames.includes(name) ? paramsOf(layers, name).map(spelling) : [];
        shown.set(name, await Promise.all(answer.map((one) => show(one, below, params))));
      } else if (answer !== undefined) {
        shown.set(name, answer === null || typeof answer === 'number' ? answer : String(answer));
      }
    }
    return Object.fromEntries(shown);
  };
  return loopsSchema.parse(await show(loop, [reads], []));
}

/** A template may spell a name in any case. The API spells it as the table does. */
function storedNames(layers: readonly Loops[]): CaseInsensitiveMap<string> {
  const names = new CaseInsensitiveMap<string>();
  for (const loopName of new Set(layers.flatMap((layer) => layer.keys()))) {
    for (const name of [loopName, ...paramsOf(layers, loopName)]) names.set(name, name);
  }
  return names;
}

function paramsOf(layers: readonly Loops[], loopName: string): string[] {
  const rows = layers.flatMap((layer) => [...(layer.get(loopName, true)?.values() ?? [])].flat());
  return [...new Set(rows.flatMap(({ params }) => params.keys()))];
}
