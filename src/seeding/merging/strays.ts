import { foldPath } from '../../content/page-id.js';
import type { Row } from '../../db/tables.js';
import { fingerprint } from './fingerprints.js';

/**
 * Finds texts that leave one page and appear in another, as when a page's files are renamed one language at a time. The
 * page cannot keep its id then, but its old URL can redirect to the new one. A text that several pages share is
 * ignored, because it does not identify a page.
 */
export class Strays {
  private readonly byText = new Map<string, { from: string[]; to: Row[] }>();

  readonly left = (page: Readonly<Row>): void => {
    if (!page.title && !page.body) return;
    const stray = this.byText.get(textOf(page)) ?? { from: [], to: [] };
    stray.from.push(foldPath(String(page.pageId)));
    this.byText.set(textOf(page), stray);
  };

  arrived(page: Readonly<Row>): void {
    const { lang = null, internalId = null, pageId = null } = page;
    if (this.byText.size > 0) this.byText.get(textOf(page))?.to.push({ lang, internalId, pageId });
  }

  get redirects(): Row[] {
    return [...this.byText.values()].flatMap(({ from: [path, twin], to: [page, rival] }) => {
      if (!path || !page || twin || rival) return [];
      const { pageId, ...target } = page;
      return path === foldPath(String(pageId)) ? [] : [{ path, ...target }];
    });
  }
}

function textOf({ lang, title = null, body = null }: Readonly<Row>): string {
  return JSON.stringify([lang, fingerprint(title), fingerprint(body)]);
}
