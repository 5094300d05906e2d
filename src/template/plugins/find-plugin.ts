import { PageLookupError } from '../../errors.js';
import { didYouMean } from '../../text/nearest.js';
import { cstart } from './cstart.js';
import { doc } from './doc.js';
import { headBody } from './head-body.js';
import { ifTern } from './if-tern.js';
import type { Plugin } from './plugin.js';
import { slashVar } from './slash-var.js';
import { tagAttributeNormalizer } from './tag-attribute-normalizer.js';

const BUILT_IN: readonly Plugin[] = [
  slashVar,
  doc,
  cstart,
  headBody,
  ifTern,
  tagAttributeNormalizer,
  { name: 'DO_NOTHING' },
];

/** Finds a built-in plugin by its name, ignoring case. A plugin object is returned as it is. */
export function findPlugin(plugin: string | Plugin): Plugin {
  if (typeof plugin !== 'string') return plugin;
  const found = BUILT_IN.find(({ name }) => name === plugin.toUpperCase());
  if (found) return found;
  const names = BUILT_IN.map(({ name }) => name);
  const message = `There is no template plugin "${plugin}". The plugins are ${names.join(', ')}.`;
  throw new PageLookupError('TEMPLATE_OPTION', message + didYouMean(plugin, names));
}
