import { setImmediate as nextTurn } from 'node:timers/promises';
import { z } from 'zod';
import type { MenuEntry } from '../../content/reading/menus.js';
import { endpoint } from './endpoint.js';

/** Past this many items no further level is loaded. The client asks for the rest by `lineage`. */
const MAX_ITEMS = 5000;
/** After the children of this many items have been loaded, other requests get their turn. */
const PARENTS_PER_TURN = 20;

const item = z.object({
  pageId: z.string(),
  internalId: z.int(),
  url: z.string(),
  title: z.string().nullable(),
  lineage: z.string().describe('The lineage of its children'),
  get children() {
    return z.array(item).optional().describe('This is absent at the depth or size limit. Ask for the rest by lineage.');
  },
});

type Item = z.input<typeof item>;

export const menu = endpoint({
  path: '/menu/{lang}',
  summary: 'The tree of the listed pages of a language',
  queue: 'menu',
  input: z.object({
    lang: z.string(),
    lineage: z
      .string()
      .regex(/^(\d{1,10}(,\d{1,10}){0,50})?$/, 'expected ranks joined by commas')
      .default(''),
    depth: z.coerce.number().int().min(1).max(50).default(50),
  }),
  result: z.object({ lang: z.string(), items: z.array(item) }),

  async run({ lang, lineage, depth }, { site, reader, settings }) {
    const language = reader.languages.find(lang);
    if (!language) return undefined;
    const request = { language, columns: 'title' };
    let count = 0;
    const nodes = (entries: MenuEntry[] = []): { entry: MenuEntry; item: Item }[] => {
      count += entries.length;
      return entries
        .filter(({ internalId }) => internalId !== settings.status404)
        .map((entry) => {
          const { pageId, internalId, below, columns } = entry;
          const title = columns.get('title')?.toString() ?? null;
          return {
            entry,
            item: { pageId, internalId: Number(internalId), url: site.urls.path(pageId), title, lineage: below },
          };
        });
    };

    const top = nodes((await reader.menuAt(request, lineage)).byLineage.get(lineage));
    let level = top;
    for (let deeper = 1; deeper < depth && level.length > 0; deeper++) {
      const next: typeof top = [];
      for (const [index, { entry, item: parent }] of level.entries()) {
        if (count > MAX_ITEMS) break;
        if (index % PARENTS_PER_TURN === 0) await nextTurn();
        const children = nodes((await reader.menuBelow(request, entry)).byLineage.get(entry.below));
        parent.children = children.map((child) => child.item);
        for (const child of children) next.push(child);
      }
      level = next;
    }
    return { lang: language.lang, items: top.map((node) => node.item) };
  },
});
