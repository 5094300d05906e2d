import { decodePath } from '../content/page-id.js';
import type { HtmlToken } from '../markdown/html/html-tokens.js';
import { didYouMean } from '../text/nearest.js';
import { type Findings, PageSample } from './findings.js';

/** A browser needs no element for `#`, `#top` and a text fragment. `#!…` and `#/…` are read by a script. */
const NEEDS_NO_ELEMENT = /^(top$|$|[!/])/i;

/** Checks that the `#fragment` of each link names an element of the page that the link leads to. */
export class FragmentCheck {
  /** By pageId, the page's ids on one line each. A single string takes far less memory than a set. */
  private readonly ids = new Map<string, string>();
  /** The links to pages that have not been read yet, by their target and fragment. */
  private readonly waiting = new Map<string, { target: string; id: string; from: PageSample }>();

  constructor(private readonly findings: Findings) {}

  /** Call this before following the page's links. */
  addPage(pageId: string, tokens: readonly HtmlToken[]): void {
    const ids = tokens.flatMap((token) =>
      token.kind === 'start'
        ? token.attributes.filter(({ name }) => name === 'id' || (name === 'name' && token.name === 'a'))
        : [],
    );
    this.ids.set(pageId, ['', ...ids.map(({ value }) => value), ''].join('\n'));
  }

  /** Notes a link on the page `from` to a fragment, without its `#`, of the page `target`. */
  addLink(from: string, target: string, fragment: string): void {
    const [written = ''] = fragment.split(':~:');
    const id = decodePath(`/${written}`) ?? written;
    if (NEEDS_NO_ELEMENT.test(id) || this.has(target, id) || this.has(target, written)) return;
    if (target === from) {
      this.warn(`The link #${id} leads to no heading or id on its page.`, target, id, from);
      return;
    }
    const link = this.waiting.get(`${target}#${id}`) ?? { target, id, from: new PageSample() };
    this.waiting.set(`${target}#${id}`, link);
    link.from.add(from);
  }

  report(): void {
    for (const { target, id, from } of this.waiting.values()) {
      // A page that failed to render has been reported already.
      if (!this.ids.has(target) || this.has(target, id)) continue;
      this.warn(`The link /${target}#${id} leads to no heading or id on that page.`, target, id, from);
    }
  }

  private has(pageId: string, id: string): boolean {
    return this.ids.get(pageId)?.includes(`\n${id}\n`) ?? false;
  }

  private warn(problem: string, target: string, id: string, where: string | PageSample): void {
    const message = problem + didYouMean(id, this.ids.get(target)?.split('\n').filter(Boolean) ?? []);
    this.findings.add({ severity: 'warning', code: 'broken-fragment', message }, where);
  }
}
