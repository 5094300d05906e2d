import fs from 'node:fs';
import path from 'node:path';
import type { Settings } from '../lookup/settings.js';

const FOLDER = 'shortcodes';

/** The templates in the `shortcodes/` folder of each template folder. */
export class ShortcodeFiles {
  /** By the name of the shortcode, the name of its template. */
  readonly byName = new Map<string, string>();
  private readonly files: string[];

  constructor(
    private readonly templateFolders: readonly string[],
    { templateSuffix, engines }: Settings,
  ) {
    this.files = this.list();
    for (const suffix of [templateSuffix, ...Object.keys(engines)]) {
      for (const file of this.files.filter((one) => one.endsWith(suffix))) {
        const name = file.slice(0, file.length - suffix.length);
        if (!this.byName.has(name)) this.byName.set(name, `${FOLDER}/${file}`);
      }
    }
  }

  hasChanged(): boolean {
    return String(this.list()) !== String(this.files);
  }

  private list(): string[] {
    return this.templateFolders.flatMap((parent) => {
      try {
        const names = fs.readdirSync(path.join(parent, FOLDER), { recursive: true, encoding: 'utf8' });
        return names.map((name) => name.replaceAll(path.sep, '/').normalize()).sort();
      } catch {
        // Most template folders have no such folder.
        return [];
      }
    });
  }
}
