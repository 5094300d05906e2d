import { PageLookupError } from '../../errors.js';
import { nearest } from '../../text/nearest.js';
import { resolveSettings } from '../settings.js';
import { describeValue, isRecord } from '../values.js';
import { OPTION_RULES } from './option-rules.js';
import type { CamelCaseOptions } from './template-options.js';

const squash = (key: string): string => key.replaceAll('_', '').toLowerCase();
const NAMES: ReadonlyMap<string, string> = new Map([...OPTION_RULES.keys()].map((name) => [squash(name), name]));

/** The given options under their camelCase names. Throws if one is unknown, or names an escape or plugin that is. */
export function checkTemplateOptions(raw: Readonly<Record<string, unknown>>): Record<string, unknown> {
  const options = readOptions(raw);
  resolveSettings(options);
  return { ...options };
}

/** Checks each option's name and form. `undefined` and `null` count as not given. */
export function readOptions(raw: unknown): CamelCaseOptions {
  if (!isRecord(raw)) {
    const message = `Template options are an object, such as { filename: "page.tmpl" }, not ${describeValue(raw)}.`;
    throw new PageLookupError('TEMPLATE_OPTION', message);
  }
  const options: Record<string, unknown> = {};
  for (const key of Object.keys(raw)) {
    const value = raw[key];
    const name = OPTION_RULES.has(key) ? key : (NAMES.get(squash(key)) ?? key);
    const rule = OPTION_RULES.get(name);
    if (!rule) {
      const hint = `The nearest is "${nearest(squash(key), OPTION_RULES.keys())}".`;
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
