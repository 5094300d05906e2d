import { PageLookupError } from '../../errors.js';
import { nearest } from '../../text/nearest.js';
import { resolveSettings } from '../settings.js';
import { describeValue, isRecord } from '../values.js';
import { OPTION_RULES } from './option-rules.js';
import type { CamelCaseOptions } from './template-options.js';

const normalize = (key: string): string => key.replaceAll('_', '').toLowerCase();
const NAMES: ReadonlyMap<string, string> = new Map([...OPTION_RULES.keys()].map((name) => [normalize(name), name]));

/** Returns the options under their camelCase names. It throws for an unknown option, escape or plugin. */
export function checkTemplateOptions(raw: Readonly<Record<string, unknown>>): Record<string, unknown> {
  const options = readOptions(raw);
  resolveSettings(options);
  return { ...options };
}

/** Checks the name and type of each option. An option that is `undefined` or `null` counts as not given. */
export function readOptions(raw: unknown): CamelCaseOptions {
  if (!isRecord(raw)) {
    const message = `Template options must be an object, such as { filename: "page.tmpl" }, not ${describeValue(raw)}.`;
    throw new PageLookupError('TEMPLATE_OPTION', message);
  }
  const options: Record<string, unknown> = {};
  for (const key of Object.keys(raw)) {
    const value = raw[key];
    const name = OPTION_RULES.has(key) ? key : (NAMES.get(normalize(key)) ?? key);
    const rule = OPTION_RULES.get(name);
    if (!rule) {
      const hint = `The nearest is "${nearest(normalize(key), OPTION_RULES.keys())}".`;
      const message = `There is no template option "${key}" (set to ${describeValue(value)}). ${hint}`;
      throw new PageLookupError('TEMPLATE_OPTION', message);
    }
    if (value === undefined || value === null) continue;
    if (!rule.accepts(value)) {
      const message = `The template option "${key}" must be ${rule.expects}; it is ${describeValue(value)}.`;
      throw new PageLookupError('TEMPLATE_OPTION', message);
    }
    options[name] = Array.isArray(value) ? [...value] : value;
  }
  return options;
}
