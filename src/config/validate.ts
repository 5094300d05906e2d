import { inspect } from 'node:util';
import { z } from 'zod';
import { PageLookupError } from '../errors.js';
import { nearest } from '../text/nearest.js';

/** Returns an object schema that refuses unknown keys and suggests the most similar valid key. */
export function keys<Shape extends z.ZodRawShape>(shape: Shape): z.ZodObject<Shape, z.core.$strict> {
  return z.strictObject(shape, {
    error: (issue) => {
      if (issue.code !== 'unrecognized_keys') return undefined;
      return JSON.stringify(issue.keys.map((key) => nearest(key.replaceAll('_', ''), Object.keys(shape))));
    },
  });
}

/** Returns a schema for a function of type `T`. Only that the value is a function can be checked. */
export function code<T>(): z.ZodType<T, T> {
  return z.custom<T>((value) => typeof value === 'function', 'expected a function, which needs pagelookup.config.mjs');
}

/** Returns a schema for an optional feature: `false` turns it off, and `true` or no value gives its defaults. */
export function feature<Options extends z.ZodObject>(
  options: Options,
): z.ZodType<z.output<Options> | false, z.input<Options> | boolean | undefined> {
  return z
    .union([z.boolean(), options], 'expected false, or options')
    .optional()
    .transform((value) => (value === true || value === undefined ? options.parse({}) : value));
}

/** Checks config, and reports every fault in it with the key and the value. */
export function validate<Schema extends z.ZodType>(schema: Schema, values: unknown, file?: string): z.output<Schema> {
  const result = schema.safeParse(values);
  if (result.success) return result.data;
  const faults = result.error.issues.flatMap((issue) => describe(issue, [], values));
  throw new PageLookupError('CONFIG_INVALID', faults.join('\n'), { file });
}

function describe(issue: z.core.$ZodIssue, above: PropertyKey[], values: unknown): string[] {
  const path = [...above, ...issue.path];
  const shown = (at: PropertyKey[]): string => `"${at.join('.').slice(0, 200)}" (${show(at, values)})`;
  if (issue.code === 'unrecognized_keys') {
    const suggestions: string[] = JSON.parse(issue.message);
    return issue.keys.map(
      (key, index) => `Unknown config key ${shown([...path, key])}. The nearest valid key is "${suggestions[index]}".`,
    );
  }
  if (issue.code === 'invalid_union') {
    // Of a union's alternatives, the user meant the one whose type matches and whose faults are all inside the value.
    const meant = issue.errors.find((faults) => faults.every((fault) => fault.path.length > 0 || 'keys' in fault));
    if (meant?.length) return meant.flatMap((fault) => describe(fault, path, values));
  }
  const reason = issue.message.replace(/^Invalid input: /, '').replace(/\.$/, '');
  return [
    path.length > 0 ? `Wrong value for config key ${shown(path)}: ${reason}.` : `The config is wrong: ${reason}.`,
  ];
}

function show(path: PropertyKey[], values: unknown): string {
  const value = path.reduce((inside, key) => Object(inside)[key], values);
  const text = typeof value === 'string' ? JSON.stringify(value) : inspect(value, { depth: 0, breakLength: Infinity });
  const secret = /pass|secret/i.test(String(path.at(-1))) || /\/\/.*:.*@|password/is.test(text);
  return secret ? 'not shown, as it may hold a password' : text.slice(0, 200);
}
