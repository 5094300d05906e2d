import { nodesAbove, type TreeNode } from '../../../content/tree/nodes.js';
import { type Heading, type OutlineItem, outline } from '../../../content/tree/outline.js';
import type { Link, View } from '../../requests/outcome.js';
import type { Guest } from '../../requests/visit.js';
import { languagesInOrder } from '../requested.js';

export interface LanguageState {
  readonly lang: string;
  readonly name: string;
  readonly state: 'published' | 'scheduled' | 'draft' | 'missing';
  readonly stateName: string;
  readonly url: string;
}

/** A page as lists and headings show it. It goes by its title in the first language that has one. */
export interface PageSummary extends OutlineItem {
  readonly title: string;
  readonly main: Heading | undefined;
  /** The URL of the form that edits it. */
  readonly url: string;
  readonly states: readonly LanguageState[];
}

export async function summaries(guest: Guest, nodes: readonly TreeNode[]): Promise<PageSummary[]> {
  const { snapshot, texts, urls } = guest;
  const languages = languagesInOrder(guest).map(({ lang, tag }) => ({ lang, name: texts.languageName(tag) }));
  return (await outline(snapshot.queries, nodes)).map((item) => {
    const headings = languages.map(({ lang }) => item.headings.find((heading) => heading.lang === lang));
    const states = languages.map(({ lang, name }, index): LanguageState => {
      const state = stateOf(headings[index]);
      return { lang, name, state, stateName: texts.say(`state.${state}`), url: urls.edit(item.internalId, lang) };
    });
    const main = headings.find((heading) => heading?.title) ?? headings.find(Boolean);
    const url = urls.edit(item.internalId, main?.lang ?? languages[0]?.lang ?? '');
    return { ...item, title: main?.title || main?.pageId || `#${item.internalId}`, main, url, states };
  });
}

function stateOf(heading: Heading | undefined): LanguageState['state'] {
  if (!heading) return 'missing';
  if (Number(heading.draft)) return 'draft';
  return Number(heading.shown) ? 'published' : 'scheduled';
}

export async function summaryOf(guest: Guest, node: TreeNode): Promise<PageSummary> {
  const [page] = await summaries(guest, [node]);
  if (!page) throw new TypeError('Every node has a summary.');
  return page;
}

/** Links from the top of the tree down to the pages with this lineage. */
export async function trailTo(guest: Guest, lineage: string, url?: (under?: number) => string): Promise<Link[]> {
  const link = url ?? ((under?: number): string => guest.urls.to('', { under }));
  const above = await summaries(guest, await nodesAbove(guest.snapshot.queries.db, lineage));
  return [
    { label: guest.texts.say('tree.top'), url: link() },
    ...above.map(({ title, internalId }) => ({ label: title, url: link(internalId) })),
  ];
}

export type PageFrame = Pick<View, 'kind' | 'title' | 'section' | 'trail' | 'tabs'> & { readonly page: PageSummary };

/** The title, breadcrumbs and tabs that all screens about one page share. */
export async function pageFrame(guest: Guest, node: TreeNode, tab: string): Promise<PageFrame> {
  const { urls, texts } = guest;
  const page = await summaryOf(guest, node);
  const own = (name: string): string => urls.to(`pages/${node.internalId}/${name}`);
  const tabs = {
    content: page.url,
    texts: urls.to('texts', { page: node.internalId }),
    history: own('history'),
    move: own('move'),
    delete: own('delete'),
  };
  return {
    kind: 'view',
    page,
    title: page.title,
    section: 'pages',
    trail: await trailTo(guest, node.lineage),
    tabs: Object.entries(tabs).map(([name, url]) => ({ url, label: texts.say(`tab.${name}`), current: name === tab })),
  };
}
