import path from 'node:path';
import { LRUCache } from 'lru-cache';
import type { MaybePromise } from '../content/maybe-promise.js';
import { BUILT_IN_ENGINES } from '../engines/built-in.js';
import type { Engine, LoadedTemplate, TemplateRequest } from '../engines/engine.js';
import { PageLookupError } from '../errors.js';
import type { Settings } from '../lookup/settings.js';
import type { LoadOptions } from '../lookup/visit.js';
import { ShortcodeFiles } from './shortcode-files.js';
import { TemplateWatch } from './template-watch.js';

const RECHECK_MS = 500;

/** A site's templates, each compiled once for each set of options, until its files change. */
export class TemplateStore {
  private readonly byOptions = new LRUCache<string, Map<string, LoadedTemplate>>({ max: 100 });
  private readonly keys = new WeakMap<Settings, string>();
  private readonly identities = new WeakMap<object, number>();
  private readonly shortcodeFiles = new Map<string, ShortcodeFiles>();
  private identityCount = 0;
  private watch = new TemplateWatch();
  private checkAt = 0;
  private lastGood: LRUCache<string, LoadedTemplate> | undefined;
  /** After `keepLastGood`, this has the error of each template that is being served in an earlier version. */
  readonly faults = new Map<string, unknown>();

  constructor(private readonly siteFolder: string) {}

  /** `templates/`, then the folders of the option `path`. */
  folders({ templateParams }: Settings): string[] {
    const more = [templateParams.path ?? []].flat().map(String);
    return ['templates', ...more].map((folder) => path.resolve(this.siteFolder, folder));
  }

  load(name: string, settings: Settings, extra?: LoadOptions): MaybePromise<LoadedTemplate> {
    let key = this.keys.get(settings);
    if (key === undefined) {
      key = this.fingerprint([settings.templateParams, settings.engine, settings.engines]);
      this.keys.set(settings, key);
    }
    if (extra) key += this.fingerprint(extra);
    const loaded = this.byOptions.get(key) ?? new Map<string, LoadedTemplate>();
    const known = loaded.get(name);
    if (known) return known;
    this.byOptions.set(key, loaded);
    const folders = [...this.folders(settings), ...(extra?.fallbackFolder ? [extra.fallbackFolder] : [])];
    const began = Date.now();
    return this.orLastGood(name, key, this.compile({ name, folders }, settings, extra)).then((template) => {
      this.watch.add(template.files, folders, began);
      loaded.set(name, template);
      return template;
    });
  }

  /** By the name of a shortcode, the name of its template. */
  shortcodes(settings: Settings): ReadonlyMap<string, string> {
    const key = JSON.stringify([settings.templateParams.path, settings.templateSuffix, Object.keys(settings.engines)]);
    const files = this.shortcodeFiles.get(key) ?? new ShortcodeFiles(this.folders(settings), settings);
    this.shortcodeFiles.set(key, files);
    return files.byName;
  }

  /** Whether a file in use has changed, in which case all are dropped. It looks at the disk twice a second at most. */
  refresh(): boolean {
    const now = performance.now();
    if (now < this.checkAt) return false;
    this.checkAt = now + RECHECK_MS;
    const changed = [this.watch, ...this.shortcodeFiles.values()].some((files) => files.hasChanged());
    if (changed) this.clear();
    return changed;
  }

  clear(): void {
    this.byOptions.clear();
    this.shortcodeFiles.clear();
    this.watch = new TemplateWatch();
    this.faults.clear();
  }

  /** From now on, if a template no longer loads, the last version of it that did is served. */
  keepLastGood(): void {
    this.lastGood ??= new LRUCache({ max: 1000 });
  }

  private async orLastGood(name: string, key: string, loading: Promise<LoadedTemplate>): Promise<LoadedTemplate> {
    try {
      const template = await loading;
      this.lastGood?.set(key + name, template);
      return template;
    } catch (error) {
      const standIn = this.lastGood?.get(key + name);
      if (!standIn) throw error;
      this.faults.set(name, error);
      return standIn;
    }
  }

  private async compile(
    { name, folders }: Pick<TemplateRequest, 'name' | 'folders'>,
    settings: Settings,
    extra: LoadOptions = {},
  ): Promise<LoadedTemplate> {
    const extension = path.extname(name).toLowerCase();
    const chosen = settings.engines[extension] ?? settings.engine;
    if (extension === '.texthon' && !(extension in settings.engines) && chosen !== 'texthon') {
      const advice =
        'Texthon templates run code. To allow them, add to the config: "engines": { ".texthon": "texthon" }';
      throw new PageLookupError('TEMPLATE_FORBIDDEN', advice, { file: name });
    }
    const driver = typeof chosen === 'object' && 'engine' in chosen ? chosen : { engine: chosen };
    const inherited = driver.engine === 'html-template' ? { ...settings.templateParams, path: [] } : {};
    const unescaped = driver.engine === 'html-template' && driver.escape === false ? { defaultEscape: 'none' } : {};
    return (await engineOf(driver.engine)).load({
      name,
      folders,
      escape: driver.escape ?? true,
      native: { ...inherited, ...unescaped, ...driver.native, ...extra.options },
    });
  }

  /** Makes a cache key of options. A function or an instance of a class is told apart by its identity. */
  private fingerprint(options: unknown): string {
    return JSON.stringify(options, (_, value) => {
      if (Object(value) !== value || Array.isArray(value) || value.constructor === Object) return value;
      if (!this.identities.has(value)) this.identities.set(value, this.identityCount++);
      return `#${this.identities.get(value)}`;
    });
  }
}

async function engineOf(engine: string | Engine): Promise<Engine> {
  const found = typeof engine === 'string' ? await BUILT_IN_ENGINES[engine]?.() : engine;
  if (!found) throw new PageLookupError('CONFIG_INVALID', `There is no template engine "${engine}".`);
  return found;
}
