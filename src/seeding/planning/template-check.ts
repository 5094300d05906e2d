import fs from 'node:fs';
import path from 'node:path';
import type { Place } from '../../errors.js';
import { override } from '../../lookup/settings.js';
import type { Site } from '../../site/site.js';
import { didYouMean } from '../../text/nearest.js';
import type { Review } from '../findings.js';

/** Checks that the templates which pages name exist. */
export class TemplateCheck {
  private readonly folders: string[];
  /** Whether the site has a hook, which may replace the template that a page names. */
  private readonly hooked: boolean;
  private readonly found = new Map<string, boolean>();

  constructor(
    { settings, config, templates }: Site,
    private readonly review: Review,
  ) {
    const all = [settings, ...config.locations.map((location) => override(settings, location))];
    this.folders = [...new Set(all.flatMap((each) => templates.folders(each)))].filter((folder) =>
      fs.existsSync(folder),
    );
    this.hooked = all.some(({ hooks }) => hooks.some(({ beforeLoad }) => beforeLoad));
  }

  readonly has = (name: string): boolean => {
    const found = this.found.get(name) ?? this.folders.some((folder) => fs.existsSync(path.resolve(folder, name)));
    this.found.set(name, found);
    return found;
  };

  check(name: string, place: Place): void {
    if (this.has(name)) return;
    const { faults, warnings } = this.review;
    const hint = this.has(`${name}.tmpl`)
      ? ` Did you mean "${name}.tmpl"?`
      : didYouMean(
          name,
          this.folders.flatMap((folder) => fs.readdirSync(folder)),
        );
    const message = `There is no template "${name}" in templates/.${hint}`;
    if (this.hooked) warnings.add(place, message, `template ${name}`);
    else faults.add(place, message);
  }
}
