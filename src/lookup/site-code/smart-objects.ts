import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import type { TemplateDriver } from '../../engines/engine.js';
import { messageOf, PageLookupError } from '../../errors.js';
import { BUILT_IN_OBJECTS } from '../../objects/built-in.js';
import { didYouMean } from '../../text/nearest.js';
import type { PageConfig } from '../page-config.js';
import type { Rendering } from '../rendering.js';
import { embed } from './components.js';
import type { SmartObjectContext, SmartObjectFactory } from './extensions.js';

const BUILT_IN_NAMES = [...Object.keys(BUILT_IN_OBJECTS), 'embed'];

/** Makes the smart object that config defines under this name. The result may be a promise. */
export function makeObject(rendering: Rendering, name: string, template: TemplateDriver): unknown {
  const definition = rendering.settings.objects[name];
  if (typeof definition === 'function') return construct(definition, rendering, name, template);
  if (!definition) return undefined;
  const builtIn = builtInName(definition);
  if (builtIn === 'embed') return embed(rendering);
  if (builtIn) return BUILT_IN_OBJECTS[builtIn]?.(rendering);
  return importFactory(rendering.site.folder, name, definition).then((factory) =>
    construct(factory, rendering, name, template),
  );
}

/** Stops start-up for a name that is neither a built-in nor a module. The module itself is loaded when it is used. */
export function checkObjects(folder: string, { objects = {} }: PageConfig): void {
  for (const [name, definition] of Object.entries(objects)) {
    if (typeof definition === 'string' && !builtInName(definition)) modulePath(folder, name, definition);
  }
}

/** The built-in object that a definition in config names, if any. Its class name in the Perl module is accepted too. */
export function builtInName(definition: string): string | undefined {
  if (BUILT_IN_NAMES.includes(definition)) return definition;
  return /^CGI::Application::Plugin::PageLookup::(Value|Loop|Href|Menu)$/.exec(definition)?.[1]?.toLowerCase();
}

async function construct(
  factory: SmartObjectFactory,
  rendering: Rendering,
  name: string,
  template: TemplateDriver,
): Promise<unknown> {
  const context: SmartObjectContext = { ...(await rendering.context()), name, template };
  const made = await (isClass(factory) ? new factory(context) : factory(context));
  const declared = factory.cacheable ?? (Object.hasOwn(Object(made), 'cacheable') && Object(made).cacheable);
  rendering.ran({ cacheable: declared === true });
  return made;
}

function isClass(
  factory: SmartObjectFactory,
): factory is SmartObjectFactory & (new (context: SmartObjectContext) => unknown) {
  return /^class\b/.test(Function.prototype.toString.call(factory)) || Object.keys(factory.prototype ?? {}).length > 0;
}

async function importFactory(folder: string, name: string, definition: string): Promise<SmartObjectFactory> {
  const file = modulePath(folder, name, definition);
  const module = await import(pathToFileURL(file).href).catch((cause) => {
    throw new PageLookupError('CONFIG_INVALID', `The smart object "${name}" failed to load: ${messageOf(cause)}`, {
      file,
      cause,
    });
  });
  if (typeof module.default === 'function') return module.default;
  const message = `The smart object "${name}" needs a factory or a class as this module's default export.`;
  throw new PageLookupError('CONFIG_INVALID', message, { file });
}

function modulePath(folder: string, name: string, definition: string): string {
  const local = path.resolve(folder, definition);
  if (fs.statSync(local, { throwIfNoEntry: false })?.isFile()) return local;
  try {
    return createRequire(path.join(folder, 'pagelookup.config.mjs')).resolve(definition);
  } catch (cause) {
    const reason = `it is neither a module nor one of ${BUILT_IN_NAMES.join(', ')}.${didYouMean(definition, BUILT_IN_NAMES)}`;
    throw new PageLookupError(
      'CONFIG_INVALID',
      `Wrong value for config key "objects.${name}" ("${definition}"): ${reason}`,
      { cause },
    );
  }
}
