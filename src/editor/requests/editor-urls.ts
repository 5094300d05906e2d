import { encodePath } from '../../content/page-id.js';
import type { SiteUrls } from '../../content/site-urls.js';

export type Query = URLSearchParams | Readonly<Record<string, string | number | null | undefined>>;

/** Builds the editor's URLs. Each starts with its root, so none can lead elsewhere. */
export class EditorUrls {
  readonly root: string;

  constructor({ base }: SiteUrls) {
    this.root = `${base}/admin`;
  }

  /** Parameters with no value are left out. */
  to(path: string, query: Query = {}): string {
    return this.root + (path && '/') + this.relative(path, query);
  }

  /** What follows the root and its slash. */
  relative(path: string, query: Query): string {
    const entries = query instanceof URLSearchParams ? [...query] : Object.entries(query);
    const given = entries.flatMap(([name, value]): [string, string][] =>
      (value ?? '') === '' ? [] : [[name, String(value)]],
    );
    return encodePath(path) + (given.length > 0 ? `?${new URLSearchParams(given)}` : '');
  }

  edit(internalId: number, lang: string, query?: Query): string {
    return this.to(`pages/${internalId}/edit/${lang}`, query);
  }
}
