import { encodePath } from './page-id.js';

/** Builds every URL of a site. Nothing of a request goes into them. */
export class SiteUrls {
  readonly origin: string;
  /** The path that the site lives under: `""` or, say, `"/docs"`. */
  readonly base: string;

  constructor(baseUrl: string) {
    const url = new URL(baseUrl);
    this.origin = url.origin;
    this.base = url.pathname.replace(/\/+$/, '');
  }

  /** From the root of the host, ready for an `href` or a `Location`. */
  path(pageId: string): string {
    return `${this.base}/${encodePath(pageId)}`;
  }

  absolute(pageId: string): string {
    return this.origin + this.path(pageId);
  }
}
