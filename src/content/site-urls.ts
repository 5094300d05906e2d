import { encodePath } from './page-id.js';

/** Builds every URL of a site. It uses no part of a request, so a forged Host header cannot change them. */
export class SiteUrls {
  readonly origin: string;
  /** The path that the site lives under: `""` or, say, `"/docs"`. */
  readonly base: string;

  constructor(baseUrl: string) {
    const url = new URL(baseUrl);
    this.origin = url.origin;
    this.base = url.pathname.replace(/\/+$/, '');
  }

  /** A page's URL from the root of the host, encoded for an `href` or a `Location` header. */
  path(pageId: string): string {
    return `${this.base}/${encodePath(pageId)}`;
  }

  absolute(pageId: string): string {
    return this.origin + this.path(pageId);
  }
}
