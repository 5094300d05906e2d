import fs from 'node:fs';
import path from 'node:path';
import { hiddenBy, routeStarts } from '../../site/hidden-pages.js';
import type { Site } from '../../site/site.js';

/**
 * Does the check of `hiddenBy` for many pages. It reads the disk once for each first path segment, not for each page.
 */
export class HiddenCheck {
  private readonly contested = new Map<string, boolean>();

  constructor(private readonly site: Site) {}

  by(pageId: string): string | undefined {
    const slash = pageId.indexOf('/');
    return slash < 0 || this.isContested(pageId.slice(0, slash)) ? hiddenBy(this.site, pageId) : undefined;
  }

  private isContested(segment: string): boolean {
    let contested = this.contested.get(segment);
    if (contested === undefined) {
      const isRoute = routeStarts(this.site).some((start) => `${start}/`.startsWith(`${segment}/`));
      contested = isRoute || fs.existsSync(path.join(this.site.folder, 'public', segment));
      this.contested.set(segment, contested);
    }
    return contested;
  }
}
