import { foldPath } from '../content/page-id.js';
import type { PageConfig } from '../lookup/page-config.js';
import { DEFAULT_SETTINGS, override, type Settings } from '../lookup/settings.js';
import type { CheckedConfig } from './site-config.js';

/** The settings for each path of a site. */
export class Locations {
  /** These settings apply where no location matches. */
  readonly everywhere: Settings;
  private readonly locations: { matches: (path: string) => boolean; config: PageConfig }[];
  private readonly merged = new Map<string, Settings>();

  constructor(config: CheckedConfig) {
    this.everywhere = override(DEFAULT_SETTINGS, config);
    this.locations = config.locations.map((location) => ({ matches: matcher(location.path), config: location }));
  }

  settingsFor(path: string): Settings {
    if (this.locations.length === 0) return this.everywhere;
    const matching = this.locations.map(({ matches }) => matches(path));
    const key = String(matching);
    const settings =
      this.merged.get(key) ??
      this.locations.reduce(
        (base, { config }, index) => (matching[index] ? override(base, config) : base),
        this.everywhere,
      );
    this.merged.set(key, settings);
    return settings;
  }
}

/**
 * `/de/shop` matches that page and all pages under it, and `*` matches any one segment.
 * A RegExp is tested on the path with its leading slash and with its accents composed.
 */
function matcher(pattern: string | RegExp): (path: string) => boolean {
  if (pattern instanceof RegExp) return (path) => `/${path.normalize()}`.search(pattern) >= 0;
  const wanted = foldPath(pattern.replace(/\/\*\*$/, ''))
    .split('/')
    .filter(Boolean);
  return (path) => {
    const segments = foldPath(path).split('/');
    return wanted.every((segment, index) => (segment === '*' ? index < segments.length : segment === segments[index]));
  };
}
