import type { z } from 'zod';
import { PageLookupError } from '../errors.js';
import { describeValue } from '../template/values.js';
import type { Values } from './driver-for.js';

/**
 * Checks the options of ezt or Texthon, spelled in camelCase or snake_case. Each message in `schema` must complete the
 * sentence "The option must be …".
 */
export function nativeOptions<Schema extends z.ZodObject>(
  language: string,
  schema: Schema,
  given: Values,
): z.output<Schema> {
  const names = Object.keys(schema.shape);
  const options: Record<string, unknown> = {};
  for (const [key, value] of Object.entries(given)) {
    const name = names.find((known) => known.toLowerCase() === key.replaceAll('_', '').toLowerCase());
    if (name === undefined) {
      throw new PageLookupError(
        'TEMPLATE_OPTION',
        `${language} has no option "${key}". Its options are ${names.join(', ')}.`,
      );
    }
    options[name] = value;
  }
  const result = schema.safeParse(options);
  if (result.success) return result.data;
  const problems = result.error.issues.map(({ path, message }) => {
    const name = String(path[0]);
    return `The ${language} option "${name}" must be ${message}; it is ${describeValue(options[name])}.`;
  });
  throw new PageLookupError('TEMPLATE_OPTION', problems.join('\n'));
}
